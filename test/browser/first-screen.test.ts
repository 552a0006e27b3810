import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, it } from "vitest";
import {
  accessibilityFaults,
  describeWithBrowser,
  expectLegend,
  expectTexts,
  openPage,
  openWindow,
  panel,
  plot,
  serve,
} from "../support/browser.ts";
import { scratchFile } from "../support/scratch.ts";
import { matchLog } from "./logs.ts";

const sourceNames = (page) => expectTexts(page.getByRole("navigation", { name: "Sources" }).locator("[aria-current]"));

describeWithBrowser("the first screen", () => {
  it("opens a log from a folder, and offers it again as a recent source", async () => {
    const page = await openWindow();
    await expectTexts(page.getByRole("heading", { level: 2 })).toEqual(
      expect.arrayContaining(["Connect to a robot", "Open a log", "Recent sources"]),
    );
    expect(await accessibilityFaults(page)).toEqual([]);

    await page.getByRole("button", { name: "Open a log…" }).click();
    await page.getByLabel("Path of a log or folder").fill(`"${dirname(matchLog())}"`);
    await page.keyboard.press("Enter");
    await page
      .getByRole("dialog")
      .getByRole("button", { name: /match\.wpilog/ })
      .click();
    await plot(page, "/Power/Battery");
    await expectLegend(page).toEqual(["Power/Battery 12 V"]);

    await page.getByRole("button", { name: "Close match.wpilog" }).click();
    await page
      .getByRole("region", { name: "Recent sources" })
      .getByRole("button", { name: /match\.wpilog/ })
      .click();
    await expectLegend(page).toEqual(["Power/Battery 12 V"]);
  });

  it("opens a chosen file, then a dropped one in its place, and says when a file is no log", async () => {
    const page = await openWindow();
    const choose = async (path) => {
      await page.getByRole("button", { name: "Menu" }).waitFor();
      await page.getByRole("button", { name: "Menu" }).click();
      await page.getByRole("menuitem", { name: "Open a log…" }).click();
      const chooser = page.waitForEvent("filechooser");
      await page.getByRole("button", { name: "Choose a file…" }).click();
      await (await chooser).setFiles(path);
    };
    await page.getByRole("heading", { name: "Open a log" }).waitFor();
    await choose(matchLog({ name: "chosen.wpilog" }));
    await sourceNames(page).toEqual(["chosen.wpilog"]);

    await page.evaluate(
      (base64) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], "dropped.wpilog"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      },
      readFileSync(matchLog(), "base64"),
    );
    await sourceNames(page).toEqual(["dropped.wpilog"]);

    await choose(scratchFile("notes.wpilog", "these are only notes"));
    await expectTexts(page.getByRole("alert").filter({ hasText: /./ })).toEqual([
      expect.stringMatching(/notes\.wpilog.*neither a/),
    ]);
    await sourceNames(page).toEqual(["dropped.wpilog"]);
  });

  it("starts the demo robot with something already plotted", async () => {
    const page = await openWindow();
    await page.getByRole("button", { name: "Start the demo robot" }).click();
    await expectLegend(panel(page, "Plot")).toContainEqual(expect.stringMatching(/^Power\/BatteryVoltage [\d.]+ V$/));
    await page.getByRole("tab", { name: "Field", exact: true }).click();
    await expectLegend(panel(page, "Field")).toContainEqual(expect.stringMatching(/^Drive\/Pose [\d.]+, [\d.]+ m/));
    await expectTexts(page.getByRole("contentinfo").getByRole("status").first()).toEqual([
      expect.stringContaining("Connected"),
    ]);
  });

  it("says so when the engine has gone", async () => {
    const engine = await serve([matchLog()]);
    const page = await openPage(engine.url);
    await page.getByRole("treeitem").first().waitFor();
    await engine.stop("SIGKILL");
    await expectTexts(page.getByRole("alert").filter({ hasText: /./ })).toContainEqual(
      expect.stringContaining("engine has stopped answering"),
    );
  });
});
