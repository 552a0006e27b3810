import { expect, it } from "vitest";
import { accessibilityFaults, describeWithBrowser, findRow, openPage, serve } from "../support/browser.ts";
import { startRobot } from "../support/live.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { describeWithPython2027 } from "../support/python.ts";
import { startTunableRobot } from "../support/robot-2027.ts";

describeWithPython2027("tuning a real 2027 robot program", () => {
  it("says that a value was taken only when the program reads it", async () => {
    const robot = await startTunableRobot();
    const page = await connectAsPage((await serve([robot.address])).url);
    const source = 1;
    await expect
      .poll(async () => (await page.request("values", { source, paths: ["/Telemetry/Speed"] }))[0]?.number)
      .toBe(1);
    await page.request("setTuning", { source, unlocked: true });
    const tune = (name, text) => page.request("tune", { source, channel: `NT:${name}`, text });

    for (const [name, text, read] of [
      ["robust/value", "-3", { robust: -3 }],
      ["plain", "2.5", { plain: 2.5 }],
      ["robust/value", "-3", { robust: -3 }],
      ["count/value", "7", { count: 7 }],
      ["flag/value", "true", { flag: true }],
      ["single", "0.1", { single: Math.fround(0.1) }],
      ["note", "ü b", { note: "ü b" }],
      ["pid/p", "0.25", { p: 0.25 }],
      ["Auto/selected/value", "Right side", { auto: "right" }],
      ["Auto/selected/tune", "Left", { auto: "left" }],
    ]) {
      // Only a robust tunable answers.
      const outcome = /\/(value|tune)$/.test(name) ? "taken" : "sent";
      expect(await tune(`/Tunables/${name}`, text), name).toEqual({ outcome, held: text });
      await expect.poll(robot.reads).toMatchObject(read);
    }

    for (const name of ["fixed", "fixedRobust/value", "Auto/default", "Auto/.type"]) {
      await expect(tune(`/Tunables/${name}`, "2")).rejects.toThrow("the robot does not listen");
    }
    await expect(tune("/Telemetry/Speed", "2")).rejects.toThrow("the robot does not listen");
    await expect(tune("/Tunables/Auto/selected/value", "Middle")).rejects.toThrow("It has: Left, Right side");
    expect(await tune("/Tunables/limited/value", "99")).toEqual({ outcome: "differs", held: "10" });

    // The server keeps these, and the program never sees them.
    await robot.hang();
    expect(await Promise.all([tune("/Tunables/plain", "8"), tune("/Tunables/robust/value", "8")])).toEqual([
      { outcome: "sent", held: "8" },
      { outcome: "differs", held: "-3" },
    ]);
    expect(robot.reads()).toMatchObject({ plain: 2.5, robust: -3, fixed: 1, limited: 10, auto: "left" });
  });

  describeWithBrowser("in the window", () => {
    it("sends with the button alone, and neither needs nor suggests Enter or Space", async () => {
      const robot = await startTunableRobot();
      const page = await openPage((await serve([robot.address])).url);
      const button = (name) => page.getByRole("button", { name, exact: true });
      await button("Tuning locked").click();
      await button("Unlock").click();

      await findRow(page, "NT:/Tunables/plain");
      await page.getByLabel("Set NT:/Tunables/plain").fill("9");
      await page.keyboard.press("Enter");
      await page.keyboard.press("Escape");
      const row = await findRow(page, "NT:/Tunables/robust/value");
      await row.getByRole("textbox").fill("4.5");
      await row.getByRole("textbox").blur();
      expect(await accessibilityFaults(page)).toEqual([]);
      await button("Send").click();
      await page.getByText("The robot took it: /Tunables/robust/value is now 4.5").waitFor();

      await (await findRow(page, "NT:/Tunables/Auto/selected/value")).getByRole("combobox").selectOption("Right side");
      await button("Send").click();
      await page.getByText("is now Right side").waitFor();
      await expect.poll(robot.reads).toMatchObject({ plain: 1, robust: 4.5, auto: "right" });

      const fixed = await findRow(page, "NT:/Tunables/fixed");
      expect(await fixed.getByRole("textbox").count()).toBe(0);
      const suggestion = /.{0,40}\b(Enter|Space)\b/;
      await fixed.click({ button: "right" });
      await page.getByRole("menuitem", { name: "Plot", exact: true }).waitFor();
      expect(await page.content()).not.toMatch(suggestion);
      await page.keyboard.press("Escape");
      await button("All commands").click();
      await page.getByRole("option", { name: "Play or pause" }).waitFor();
      expect(await page.content()).not.toMatch(suggestion);
    });
  });
});

describeWithBrowser("a string that a field cannot hold whole", () => {
  it("is not offered for editing", async () => {
    const robot = await startRobot();
    const texts = { "/Text/Lines": "a\nb", "/Text/Long": "x".repeat(3000), "/Text/Short": "ab" };
    for (const [name, text] of Object.entries(texts)) robot.set(robot.publish(name, "string"), text);
    const page = await openPage((await serve([`127.0.0.1:${robot.port}`])).url);
    await page.getByRole("button", { name: "Tuning locked", exact: true }).click();
    await page.getByRole("button", { name: "Unlock", exact: true }).click();
    await page.getByRole("searchbox").fill("/Text/");
    const fields = page.getByRole("tree").getByRole("textbox");
    await expect.poll(() => fields.evaluateAll((all) => all.map(({ value }) => value))).toEqual(["ab"]);
  });
});
