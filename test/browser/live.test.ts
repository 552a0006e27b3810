import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import {
  describeWithBrowser,
  expectLegend,
  expectTexts,
  findRow,
  openPage,
  openWindow,
  panel,
  plot,
  rowAction,
  serve,
} from "../support/browser.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest, repeat, startRobot } from "../support/live.ts";
import { freePort } from "../support/ports.ts";
import { describeWithPython } from "../support/python.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startWpilibServer } from "../support/wpilib-server.ts";
import { inkedStretches, shownBy, watchCanvases } from "./drawing.ts";
import { matchLog } from "./logs.ts";

const linkState = (page) => expectTexts(page.locator(".status-link").first());

describeWithBrowser("a live robot", () => {
  describeWithPython("on WPILib's real server", () => {
    it("is connected to from the first screen, and its members are searched for and plotted", async () => {
      const robot = closedAfterTest(await startWpilibServer());
      await robot.play(1);
      const page = await openWindow();
      await page.getByLabel("Team number or address").fill(robot.address);
      await page.keyboard.press("Enter");
      await plot(page, "NT:/Drive/Pose/translation/x");
      await plot(page, "NT:/Arm/Status");
      await robot.play(11);
      await expectLegend(page).toEqual([
        "Pose/translation/x 2.75 m",
        "Status/mode shoot",
        "Status/ready true",
        "Status/trim -5",
        "Status/serial 9223372036854775819",
      ]);
      await robot.close();
      await linkState(page).toEqual([expect.stringContaining("Link lost")]);
    });
  });

  it("is followed until paused, and then nothing is drawn although samples keep coming", async () => {
    const robot = await startRobot();
    const topic = robot.publish("/count", "double");
    let count = 0;
    repeat(20, () => robot.set(topic, ++count, robot.nowUs()));
    const page = await openWindow([`127.0.0.1:${robot.port}`, "--plot", "/count"]);
    const shownCount = async () => Number(await page.locator(".legend-value").innerText());
    await expect.poll(shownCount).toBeGreaterThan(5);
    await watchCanvases(page);
    await page.getByRole("button", { name: "Pause" }).click();
    const samples = async () =>
      Number(/([\d,]+) samples/.exec(await page.getByRole("contentinfo").innerText())[1].replace(",", ""));
    const waitForSamples = async (more) => expect.poll(samples).toBeGreaterThan((await samples()) + more);
    await waitForSamples(80);
    const paused = [await page.evaluate("pictures"), await shownCount(), await shownBy(page)];
    await waitForSamples(25);
    expect([await page.evaluate("pictures"), await shownCount(), await shownBy(page)]).toEqual(paused);
    await page.keyboard.press("l");
    await expect.poll(shownCount).toBeGreaterThan(paused[1] + 100);
  });

  it("has no line drawn across a dropped link, and a dot for the value that was set meanwhile", async () => {
    const robot = await startRobot();
    const topic = robot.publish("/count", "double");
    let count = 0;
    const keepCounting = () => repeat(20, () => robot.set(topic, ++count, robot.nowUs()));
    const stopCounting = keepCounting();
    const proxy = closedAfterTest(await startLinkProxy(robot.port));
    const page = await openWindow([proxy.address, "--plot", "/count"]);
    const shownCount = async () => Number(await page.locator(".legend-value").innerText());
    await expect.poll(shownCount).toBeGreaterThan(0);
    await expect.poll(shownCount).toBeGreaterThan(count + 25);
    stopCounting();
    proxy.isStalled = true;
    const down = robot.nowUs() / 1e6;
    await linkState(page).toEqual([expect.stringContaining("Link lost")]);
    const legendStyle = () => page.locator(".legend-value").evaluate((value) => getComputedStyle(value).fontStyle);
    await expect.poll(legendStyle).toBe("italic");
    const up = robot.nowUs() / 1e6;
    const meanwhile = (down + up) / 2;
    robot.set(topic, ++count, Math.round(meanwhile * 1e6));
    proxy.isStalled = false;
    proxy.cut();
    await linkState(page).toEqual([expect.stringContaining("Connected")]);
    await expect.poll(shownCount).toBe(count);
    keepCounting();
    await expect.poll(shownCount).toBeGreaterThan(count + 25);
    await page.keyboard.press("f");
    const inked = async () => {
      const [from, to] = (await shownBy(page)).time;
      const stretches = await inkedStretches(page.locator(".plot"));
      const spans = stretches.map((ends) => ends.map((share) => from + share * (to - from)));
      return {
        before: spans.some(([start]) => start < down - 0.2),
        during: spans.filter(([start, end]) => end > down + 0.2 && start < up - 0.2),
        after: spans.some(([, end]) => end > up + 0.2),
      };
    };
    const dot = [expect.closeTo(meanwhile, 1), expect.closeTo(meanwhile, 1)];
    await expect.poll(inked).toEqual({ before: true, during: [dot], after: true });
    expect(await page.locator(".timeline-gap").count()).toBeGreaterThan(0);
  });

  it("is compared with a log, which is read at the same time after its enable", async () => {
    const robot = await startRobot();
    const [control, setpoint] = [
      robot.publish("/FMSInfo/FMSControlData", "int"),
      robot.publish("/Arm/Setpoint", "double"),
    ];
    const page = await openWindow([matchLog({ name: "q1.wpilog" }), `127.0.0.1:${robot.port}`]);
    await page.getByRole("button", { name: "Connected 127.0.0.1" }).click();
    const enabledUs = robot.nowUs();
    robot.set(control, 33, enabledUs);
    repeat(20, () => robot.set(setpoint, 2 * Math.floor((robot.nowUs() - enabledUs) / 1e6), robot.nowUs()));
    await rowAction(page, "NT:/Arm/Setpoint", "Compare across sources");
    const values = async () => (await page.locator(".legend-value").allInnerTexts()).map(Number);
    await expect.poll(values).toSatisfy(([live, logged]) => live > 0 && live < 90 && live === logged);
  });

  it("pairs a 50 Hz and a 7 Hz signal by held value", async () => {
    const robot = await startRobot();
    const [fast, slow] = ["/fast", "/slow"].map((name) => robot.publish(name, "double"));
    const page = await openWindow([`127.0.0.1:${robot.port}`]);
    await rowAction(page, "NT:/fast", "Add to XY plot");
    await (await findRow(page, "NT:/slow")).dragTo(page.getByRole("group", { name: "Y axis" }));
    const startUs = robot.nowUs() - 1.1e6;
    for (let i = 0; i < 50; i++) robot.set(fast, i, startUs + i * 20_000);
    for (let i = 0; i < 7; i++) robot.set(slow, 100 + i, startUs + 30_001 + i * 142_857);
    // Two of the fast samples come before the slow signal has a value.
    await expectTexts(panel(page, "XY plot").locator(".panel-bar")).toEqual(["X fast 49 Y slow 106 55 pairs"]);
    await page.getByLabel("Cursor time in seconds").fill(String((startUs + 200_000) / 1e6));
    await page.keyboard.press("Enter");
    await expectTexts(panel(page, "XY plot").locator(".xy-value")).toEqual(["10", "101"]);
  });

  it("loses no signal or axis limit when the workspace is saved with the robot off", async () => {
    const home = scratchFolder();
    const state = { plots: [{ traces: [{ path: "/AdvantageKit/Arm/Angle", color: 0 }], left: { min: -2, max: 9 } }] };
    writeFileSync(
      join(home, "workspace.json"),
      JSON.stringify({ version: 1, panels: [{ id: "plot-1", type: "plot", state }] }),
    );
    const port = await freePort();
    const page = await openPage((await serve([`127.0.0.1:${port}`], { home })).url);
    await expectLegend(page).toEqual(["Arm/Angle not in this source"]);
    await page.getByRole("button", { name: "Panel", exact: true }).click();
    await page.getByRole("menuitem", { name: "Table" }).click();
    await expect
      .poll(() => JSON.parse(readFileSync(join(home, "workspace.json"), "utf8")).panels)
      .toMatchObject([{ state }, { type: "table" }]);

    const robot = await startRobot({ port });
    robot.set(robot.publish("/AdvantageKit/Arm/Angle", "double"), 4.5, robot.nowUs());
    await expectLegend(page).toEqual(["Arm/Angle 4.5"]);
    await linkState(page).toEqual([expect.stringContaining("Connected")]);
    expect((await shownBy(page)).left).toEqual([-2, 9]);
  });
});
