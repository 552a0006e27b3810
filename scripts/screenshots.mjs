// Makes the pictures in docs/images from the demo robot. Takes about a minute, since the robot plays in real time.
// Given a folder of an event's logs, it makes the picture of its matches instead.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchBrowser, serve } from "./drive-page.mjs";
import { root, runNode } from "./project.mjs";

const folder = join(root, "docs/images");
const BATTERY = "NT:/Power/BatteryVoltage";
const SETPOINT = "NT:/Shooter/SetpointRPM";
const VELOCITY = "NT:/Shooter/VelocityRPM";
const STATE = "NT:/Superstructure/Status/state";

const plotOf = (...paths) => ({ traces: paths.map((path, color) => ({ path, color })) });
const tabs = (id, size = 1) => ({ tabs: [id], size });
const row = (...children) => ({ split: "row", children });
const column = (...children) => ({ split: "column", children });

async function takePictures(page) {
  const clock = page.getByLabel("Cursor time in seconds");
  const clockHandle = await clock.elementHandle();
  const robotReaches = (seconds) =>
    page.waitForFunction(([input, at]) => Number(input.value) >= at, [clockHandle, seconds], { timeout: 120_000 });

  async function save(name, clip) {
    await page.mouse.move(600, 2);
    await page.waitForTimeout(700);
    writeFileSync(join(folder, `${name}.png`), await page.screenshot({ clip: await clip?.boundingBox() }));
  }

  async function arrange(layout, states) {
    const panels = Object.entries(states).map(([type, state]) => ({ id: type, type, state }));
    const chooser = page.waitForEvent("filechooser");
    await page.getByRole("button", { name: "Menu" }).click();
    await page.getByRole("menuitem", { name: "Import a workspace…" }).click();
    const buffer = Buffer.from(JSON.stringify({ version: 1, layout, panels }));
    await (await chooser).setFiles({ name: "workspace.json", mimeType: "application/json", buffer });
    await page.getByRole("button", { name: "Dismiss" }).click();
  }

  async function setCursor(seconds) {
    await clock.fill(String(seconds));
    await page.keyboard.press("Enter");
  }

  const stage = page.locator(".stage");
  await robotReaches(14.4);
  await save("demo");
  await robotReaches(40);

  await arrange(row(tabs("plot", 3), tabs("pit-check", 2)), { plot: {}, "pit-check": {} });
  await page.getByRole("button", { name: /Battery sag/ }).click();
  await save("pit-check", stage);

  await arrange(column(tabs("plot", 1.4), row(tabs("table", 1.25), tabs("console"))), {
    plot: { plots: [plotOf(SETPOINT, VELOCITY, STATE)] },
    table: { paths: [VELOCITY, BATTERY, STATE] },
    console: {},
  });
  for (const [seconds, key] of [
    [9.95, "["],
    [10.3, "]"],
  ]) {
    await setCursor(seconds);
    await page.keyboard.press(key);
  }
  await page.keyboard.press("-");
  await save("plot", stage);
  await page.keyboard.press("Escape");

  await page.keyboard.press("f");
  await page.emulateMedia({ colorScheme: "light" });
  const layers = ["Pose", "ModuleStates", "Trajectory"].map((name, color) => ({ path: `NT:/Drive/${name}`, color }));
  await arrange(row({ ...column(tabs("field"), tabs("xy")), size: 1.2 }, tabs("statistics")), {
    field: { layers },
    xy: { x: "NT:/Power/TotalCurrent", y: BATTERY },
    statistics: { paths: [BATTERY, "NT:/Robot/LoopTimeMs"], over: "enabled" },
  });
  await setCursor(8.6);
  await save("panels", stage);

  await page.emulateMedia({ colorScheme: "dark" });
  await arrange(tabs("plot"), { plot: { plots: [plotOf(`={${SETPOINT}} - {${VELOCITY}}`), plotOf(BATTERY)] } });
  await page.getByRole("button", { name: "Find", exact: true }).click();
  await page.getByRole("combobox", { name: "Condition" }).fill(`{${STATE}} == "Shooting" && {${BATTERY}} < 11.5 `);
  await page.locator(".timeline-mark").first().waitFor();
  await page.keyboard.press("Enter");
  await save("find", stage);
}

async function takeMatches(page) {
  await page.getByRole("table", { name: "Matches" }).waitFor({ timeout: 120_000 });
  writeFileSync(join(folder, "matches.png"), await page.screenshot());
}

runNode("scripts/build.mjs");
mkdirSync(folder, { recursive: true });
const home = mkdtempSync(join(tmpdir(), "pitscope-screenshots-"));
const browser = await launchBrowser();
const [, , event] = process.argv;
const engine = await serve([event ?? "--demo"], home);
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, colorScheme: "dark" });
  await page.goto(engine.url);
  await (event ? takeMatches : takePictures)(page);
} finally {
  await browser.close();
  await engine.stop();
  rmSync(home, { recursive: true });
}
