// Starts the app that `npm run dist` left in release/, on a log, and plots from it. This needs Electron's binary and a
// display, so `npm test` leaves it to the GitHub workflow.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import { root, runNode } from "../../scripts/project.mjs";

const executablePath = [
  "win-unpacked/Pitscope.exe",
  `mac${process.arch === "arm64" ? "-arm64" : ""}/Pitscope.app/Contents/MacOS/Pitscope`,
  "linux-unpacked/pitscope",
]
  .map((path) => join(root, "release", path))
  .find(existsSync);
assert(executablePath, "There is no app in release/. Run `npm run dist` first.");

const home = mkdtempSync(join(tmpdir(), "pitscope app "));
const log = join(home, "match.wpilog");
runNode("test/bench/make-log.mjs", log, "5");
// Through Chromium's own debugging port: the packed app's fuses refuse the --inspect that Playwright would start it with.
const app = spawn(executablePath, ["--remote-debugging-port=0", log], {
  env: { ...process.env, PITSCOPE_HOME: home },
  stdio: "inherit",
});
process.on("exit", () => app.kill());
const portFile = join(home, "window", "DevToolsActivePort");
for (let tries = 0; tries < 60 && !existsSync(portFile); tries++) await sleep(500);
await sleep(500);
const browser = await chromium.connectOverCDP(
  `http://127.0.0.1:${Number.parseInt(readFileSync(portFile, "utf8"), 10)}`,
);
const [context] = browser.contexts();
const page = context.pages()[0] ?? (await context.waitForEvent("page"));

async function plot(search) {
  await page.getByRole("searchbox").fill(search);
  await page.locator(`[role=treeitem].match[data-path$="${search}"]:has(mark)`).first().dblclick();
  const legend = page.getByRole("list", { name: "Legend" }).getByRole("listitem");
  await legend
    .filter({ hasText: search.split("/").at(-1) })
    .filter({ hasText: /\d/ })
    .first()
    .waitFor();
}

try {
  await plot("translation/x");
  const globals = await page.evaluate(() => [typeof window.pitscopeDesktop?.chooseLogs, typeof window.require]);
  assert.deepEqual(globals, ["function", "undefined"]);

  // The demo robot and its recording run in threads of the engine's process.
  await page.getByRole("button", { name: "Open another source" }).click();
  await page.getByRole("menuitem", { name: "Start the demo robot" }).click();
  await plot("Imu/celsius");

  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  process.kill(processInfo.find(({ type }) => type === "node.mojom.NodeService").id, "SIGKILL");
  const stopped = page.getByText("engine has stopped answering");
  await stopped.waitFor();
  await stopped.waitFor({ state: "hidden" });
  console.log(
    "The app opened a log, plotted from it, connected to the demo robot, and replaced an engine that was killed.",
  );
} finally {
  await page.screenshot({ path: join(root, "test-results", "app.png") });
  await browser.close();
  app.kill();
}
