import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import {
  accessibilityFaults,
  describeWithBrowser,
  expectLegend,
  findRow,
  openPage,
  openWindow,
  panel,
  runCommand,
  serve,
} from "../support/browser.ts";
import { matchLog } from "./logs.ts";
import { folderOf } from "./view-files.ts";

const PHONE = { viewport: { width: 390, height: 720 }, hasTouch: true, isMobile: true };

const button = (page, name) => page.getByRole("button", { name, exact: true });
const clock = async (page) => Number(await page.getByLabel("Cursor time in seconds").inputValue());
const near = (seconds) => expect.closeTo(seconds, 0);

async function shownRange(page) {
  const label = await page.locator(".plot canvas").first().getAttribute("aria-label");
  return /from (\S+) to (\S+) s/.exec(label)?.slice(1).map(Number);
}

/** Fingers on the first plot. Each is `[from, to]`, in shares of the time axis; `down` is in pixels. */
async function swipe(page, fingers, down = 0) {
  const { x, y, width, height } = await page.locator(".plot-overlay").first().boundingBox();
  const session = await page.context().newCDPSession(page);
  const at = (done) =>
    fingers.map(([from, to], id) => ({
      id,
      x: x + width * (from + (to - from) * done),
      y: y + height / 2 + down * done,
    }));
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
  for (const done of [0.25, 0.5, 0.75, 1])
    await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(done) });
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

/** The controls that a finger cannot reach, because they are past the screen's edge or under something else. */
const outOfReach = (scope) =>
  scope.locator("button:visible, input:visible, select:visible").evaluateAll((controls) =>
    controls.flatMap((control) => {
      const before = control.getBoundingClientRect();
      control.scrollIntoView({ block: "nearest" });
      const { x, y, width, height } = control.getBoundingClientRect();
      const isOnTop = control.contains(document.elementFromPoint(x + width / 2, y + height / 2));
      return before.left >= 0 && before.right <= 390 && isOnTop ? [] : [control.outerHTML];
    }),
  );

const plotOf = (path) => ({ traces: [{ path }] });

async function openSaved(layout, panels) {
  const home = folderOf({ "workspace.json": { version: 1, layout, panels } });
  const page = await openPage((await serve([matchLog()], { home })).url, PHONE);
  await page.getByLabel("Cursor time in seconds").waitFor();
  await button(page, "Workspace").tap();
  return { page, saved: (name) => JSON.parse(readFileSync(join(home, name), "utf8")) };
}

describeWithBrowser("on a phone", () => {
  it("a tap in the drawer plots at the full width, and fingers pan, pinch and move the cursor", async () => {
    const page = await openWindow([matchLog()], PHONE);
    await button(page, "Show or hide the signal list").tap();
    await button(page, "Close the signal list").tap();
    await page.getByRole("tree").waitFor({ state: "hidden" });
    await button(page, "Show or hide the signal list").tap();
    const row = await findRow(page, "/Arm/Setpoint");
    expect(await accessibilityFaults(page)).toEqual([]);
    await row.tap();
    await page.getByRole("tree").waitFor({ state: "hidden" });
    await button(page, "Fit the whole source").tap();
    await expect.poll(() => shownRange(page)).toEqual([near(10), near(70)]);
    expect((await page.locator(".plot canvas").boundingBox()).width).toBe(390);

    // A finger wobbles in a tap.
    await swipe(page, [[0.5, 0.52]]);
    await expect.poll(() => clock(page)).toEqual(near(40));
    await expectLegend(page).toEqual([expect.stringMatching(/Setpoint (38|40)$/)]);
    await swipe(page, [[0.54, 0.25]]);
    await expect.poll(() => clock(page)).toEqual(near(25));
    expect(await shownRange(page)).toEqual([near(10), near(70)]);

    await swipe(page, [
      [0.4, 0.2],
      [0.6, 0.8],
    ]);
    await expect.poll(() => shownRange(page)).toEqual([near(30), near(50)]);
    await swipe(page, [[0.75, 0.25]]);
    await expect.poll(() => shownRange(page)).toEqual([near(40), near(60)]);
    expect(await clock(page)).toEqual(near(25));
    expect(await page.evaluate(() => visualViewport.scale)).toBe(1);

    const session = await page.context().newCDPSession(page);
    const now = Date.now() / 1000;
    for (const [step, type] of ["touchStart", "touchEnd", "touchStart", "touchEnd"].entries()) {
      const touchPoints = type === "touchStart" ? [{ x: 200, y: 400 }] : [];
      await session.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp: now + step * 0.05 });
    }
    await expect.poll(() => shownRange(page)).toEqual([near(10), near(70)]);
  });

  it("a viewer's pinch leaves a live plot following, and every bar's controls are in reach", async () => {
    const host = await openWindow(["--share-address", "127.0.0.1"]);
    await button(host, "Start the demo robot").click();
    await host.locator(".plot canvas").first().waitFor();
    await button(host, "Share").click();
    await host.getByRole("switch").click();
    const page = await openPage(await host.getByLabel("Link for viewers").inputValue(), PHONE);
    await host.close();
    const span = async () => (await shownRange(page))?.reduce((from, to) => to - from);
    await expect.poll(span).toEqual(near(15));
    await swipe(page, [
      [0.4, 0.2],
      [0.6, 0.8],
    ]);
    await expect.poll(span).toEqual(near(5));
    expect(await button(page, "Live").getAttribute("aria-pressed")).toBe("true");
    for (const bar of [".toolbar", ".timeline", ".status-bar"]) expect(await outOfReach(page.locator(bar))).toEqual([]);
  });

  it("panels are tabs, plots scroll, dialogs fit, and the laptop's arrangement stays", async () => {
    const layout = {
      split: "row",
      children: [
        { size: 0.7, tabs: ["p"] },
        { size: 0.3, tabs: ["c", "t"], active: "c" },
      ],
    };
    const { page, saved } = await openSaved(layout, [
      { id: "p", type: "plot", state: { plots: Array.from({ length: 8 }, () => plotOf("/Power/Battery")) } },
      { id: "c", type: "console" },
      { id: "t", type: "table" },
    ]);
    await page.getByRole("tab", { name: "Console" }).tap();
    expect((await panel(page, "Console").boundingBox()).width).toBe(390);
    expect(await page.locator("section.panel").count()).toBe(1);
    await page.getByRole("tab", { name: "Table" }).tap();
    await button(page, "Panel options").tap();
    await page.getByRole("menuitem", { name: "Close" }).tap();
    await expect.poll(() => saved("workspace.json").panels.length).toBe(2);
    expect(saved("workspace.json").layout.children).toMatchObject([layout.children[0], { size: 0.3, tabs: ["c"] }]);

    await page.getByRole("tab", { name: "Plot" }).tap();
    await button(page, "Fit the whole source").tap();
    await expect.poll(() => shownRange(page)).toEqual([near(10), near(70)]);
    await swipe(page, [[0.5, 0.5]], -120);
    await expect.poll(() => page.locator(".plot-stack").evaluate((stack) => stack.scrollTop)).toBeGreaterThan(50);
    expect(await page.locator(".time-cursor").count()).toBe(0);

    for (const title of ["Export signals", "New formula", "Name your battery"]) {
      await runCommand(page, title);
      await page.locator("dialog form").waitFor();
      expect(await outOfReach(page.locator("dialog .dialog-title, dialog .dialog-actions"))).toEqual([]);
      expect(await page.locator(".dialog-body").evaluate((body) => body.scrollWidth - body.clientWidth)).toBe(0);
      await page.keyboard.press("Escape");
    }

    await page.setViewportSize({ width: 1180, height: 820 });
    await page.getByRole("tree").waitFor();
    await panel(page, "Console").waitFor();
    const widths = await Promise.all(
      ["Plot", "Console"].map(async (name) => (await panel(page, name).boundingBox()).width),
    );
    expect(widths[0] / (widths[0] + widths[1])).toBeCloseTo(0.7, 1);
  });
});
