import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, it } from "vitest";
import {
  describeWithBrowser,
  drop,
  expectLegend,
  expectTexts,
  openPage,
  openWindow,
  panel,
  plot,
  rowAction,
  serve,
} from "../support/browser.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { shownBy } from "./drawing.ts";
import { logOf } from "./logs.ts";

const SIGNALS = {
  "/Near": [1234.5, 1234.501, 1234.502],
  "/Nearer": [0.1 + 0.2, 0.3, 0.31],
  "/Large": [3000, 5000, 4000],
  "/Small": [0.9, 1.1, 1],
};
const smallLog = (name) =>
  logOf(({ put }) => {
    for (const [path, values] of Object.entries(SIGNALS))
      for (const [i, value] of values.entries()) put(path, "double", i + 1, value);
    put("/Wrist", "raw", 1, Uint8Array.of(0xfe, 0xff, 1));
  }, name);

const expectSources = (page) => expectTexts(page.locator(".source-tab"));
const devTools = (page) => page.context().newCDPSession(page);

describeWithBrowser("a desktop's habits", () => {
  it("opens a log dropped on a plot, a folder's logs, and the files after one that is empty", async () => {
    const page = await openWindow([smallLog("first.wpilog"), "--plot", "/Small"]);
    const canvas = page.locator(".plot canvas");
    await drop(page, canvas, [smallLog("second.wpilog")]);
    await expectSources(page).toEqual(["second.wpilog"]);

    const folder = dirname(smallLog("a.wpilog"));
    mkdirSync(join(folder, "day 2"));
    writeFileSync(join(folder, "day 2", "B.WPILOG"), readFileSync(smallLog()));
    // More than a browser lists at once.
    for (let i = 0; i < 120; i++) writeFileSync(join(folder, `${i}.txt`), "notes");
    writeFileSync(join(folder, "._a.wpilog"), "a Mac's");
    await drop(page, canvas, [folder]);
    await expectSources(page).toEqual(["a.wpilog", "B.WPILOG"]);
    expect(await page.locator(".toast").count()).toBe(0);

    const [empty, layout] = [scratchFolder(), { version: 1, panels: [{ id: "t", type: "table" }] }];
    await drop(page, canvas, [
      scratchFile("empty.wpilog", ""),
      empty,
      scratchFile("team.json", JSON.stringify(layout)),
      smallLog("good.wpilog"),
    ]);
    await expectSources(page).toEqual(["good.wpilog"]);
    await page
      .locator(".toast", { hasText: "empty.wpilog" })
      .getByText(`no logs in ${basename(empty)}`)
      .waitFor();
    await panel(page, "Table").waitFor();
  });

  it("in the desktop app, opens a dropped folder's logs where they are, and starts the Open dialog there", async () => {
    const log = smallLog("in place.wpilog");
    const page = await openWindow();
    await page.getByRole("heading", { name: "Open a log" }).waitFor();
    await page.evaluate((folder) => {
      window.pitscopeDesktop = {
        pathOf: () => folder,
        chooseLogs: async (startIn) => void Object.assign(window, { startIn }) ?? [],
      };
    }, dirname(log));
    await drop(page, page.locator("main"), [dirname(log)]);
    await expectSources(page).toEqual(["in place.wpilog"]);
    await expect
      .poll(() => page.keyboard.press("Control+o").then(() => page.evaluate("window.startIn")))
      .toBe(dirname(log));
  });

  it("knows its shortcuts under any keyboard layout", async () => {
    const page = await openWindow([smallLog(), "--plot", "/Small"]);
    await expectLegend(page).toHaveLength(1);
    const session = await devTools(page);
    const [alt, ctrl, meta] = [1, 2, 4];
    const press = (key, code, modifiers = 0) =>
      session.send("Input.dispatchKeyEvent", { type: "rawKeyDown", key, code, modifiers });
    // Hebrew, Russian on a Mac, and Dvorak, where the letter counts and not its place.
    for (const key of [
      ["ק", "KeyE", ctrl],
      ["у", "KeyE", meta],
      ["e", "KeyD", ctrl],
    ]) {
      await press(...key);
      await page
        .getByRole("dialog", { name: /Export/ })
        .getByRole("button", { name: "Close" })
        .click();
    }
    await press(".", "KeyE", ctrl);
    await panel(page, "Plot").focus();
    // Alt+W, on a Mac and in Hebrew.
    for (const key of ["∑", "'"]) {
      await press(key, "KeyW", alt);
      await expectLegend(page).toHaveLength(0);
      await press("ז", "KeyZ", ctrl);
      await expectLegend(page).toHaveLength(1);
      await panel(page, "Plot").focus();
    }
    expect(await page.getByRole("dialog").count()).toBe(0);
  });

  it("gives a small signal an axis of its own beside a large one, and draws again on a screen of another scale", async () => {
    const page = await openWindow([
      smallLog(),
      "--plot",
      "/Large",
      "--plot",
      "/Small",
      "--plot",
      "/Near",
      "--plot",
      "/Nearer",
    ]);
    await expect.poll(async () => (await shownBy(page)).right?.[1]).toBeLessThan(2);
    expect((await shownBy(page)).left[0]).toBeGreaterThan(500);

    const scale = () =>
      page.locator(".plot canvas").evaluate((canvas) => Math.round(canvas.width / canvas.clientWidth));
    const session = await devTools(page);
    for (const deviceScaleFactor of [2, 1]) {
      await session.send("Emulation.setDeviceMetricsOverride", {
        width: 1366,
        height: 768,
        deviceScaleFactor,
        mobile: false,
      });
      await expect.poll(scale).toBe(deviceScaleFactor);
    }
  });

  it("shows values that differ differently, and moves the cursor to a typed time without Enter", async () => {
    const page = await openWindow([smallLog(), "--plot", "/Near"]);
    for (const path of ["/Near", "/Nearer"]) await rowAction(page, path, "Add to Table");
    await expectTexts(panel(page, "Table").getByRole("rowgroup").getByRole("row")).toEqual([
      "1.000000 1234.5 0.30000000000000004",
      "2.000000 1234.501 0.3",
      "3.000000 1234.502 0.31",
    ]);
    const isCut = (cells) => cells.some((cell) => cell.scrollWidth > cell.clientWidth);
    expect(await page.getByRole("gridcell").evaluateAll(isCut)).toBe(false);
    await page.getByLabel("Cursor time in seconds").click();
    await page.keyboard.type("2.5");
    await page.getByRole("searchbox").click();
    await expectLegend(page).toEqual(["Near 1234.501"]);
  });

  it("keeps the traces and the panels that two windows add, also through an undo", async () => {
    const log = smallLog();
    const { url, home } = await serve([log]);
    const windows = await Promise.all([openPage(url), serve([log], { home }).then((other) => openPage(other.url))]);
    const expectSaved = () =>
      expect.poll(() =>
        JSON.parse(readFileSync(join(home, "workspace.json"), "utf8"))
          .panels[0].state.plots.flatMap(({ traces }) => traces.map(({ path }) => path))
          .sort(),
      );
    for (const page of windows) await panel(page, "Plot").waitFor();
    await plot(windows[0], "/Small");
    await expectSaved().toEqual(["/Small"]);
    await plot(windows[1], "/Large");
    await expectSaved().toEqual(["/Large", "/Small"]);
    await expectLegend(windows[1]).toHaveLength(2);
    await plot(windows[0], "/Near");
    await expectSaved().toEqual(["/Large", "/Near", "/Small"]);
    await windows[1].getByRole("button", { name: "Undo" }).click();
    await expectSaved().toEqual(["/Near", "/Small"]);

    const expectXy = () =>
      expect.poll(() =>
        JSON.parse(readFileSync(join(home, "workspace.json"), "utf8"))
          .panels.flatMap(({ type, state }) => (type === "xy" ? [state.x] : []))
          .sort(),
      );
    await rowAction(windows[0], "/Small", "Add to XY plot");
    await expectXy().toEqual(["/Small"]);
    await rowAction(windows[1], "/Large", "Add to XY plot");
    await expectXy().toEqual(["/Large", "/Small"]);
  });

  it("decodes a channel by a struct schema that is typed, and remembers it", async () => {
    const page = await openWindow([smallLog()]);
    await rowAction(page, "/Wrist", "Decode as…");
    await page.getByRole("button", { name: "Write a struct schema" }).click();
    const preview = page.getByRole("region", { name: "Preview" });
    await page.getByLabel("Struct schema").fill("int17 ticks");
    await preview.getByText(/int17/).waitFor();
    await page.getByLabel("Struct schema").fill("int16 ticks;\nenum {idle=0, busy=1} int8 state");
    await page.getByLabel("Struct name").fill("Joint");
    await preview.getByText("state").waitFor();
    await page.getByRole("button", { name: "Decode", exact: true }).click();
    await plot(page, "/Wrist/ticks");
    await plot(page, "/Wrist/state");
    await expectLegend(page).toEqual(["Wrist/ticks -2", "Wrist/state busy"]);
    await rowAction(page, "/Wrist", "Decode as…");
    expect(await page.getByLabel("Struct schema").inputValue()).toContain("int16 ticks;\n");
    expect(await page.getByLabel("Struct name").inputValue()).toBe("Joint");
  });
});
