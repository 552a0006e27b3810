// Starts the app that `npm run dist` left in release/, on a log, and plots from it. This needs Electron's binary and a
// display, so `npm test` leaves it to the GitHub workflow.
import assert from "node:assert/strict";
import { existsSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { _electron } from "playwright-core";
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
const app = await _electron.launch({ executablePath, args: [log], env: { ...process.env, PITSCOPE_HOME: home } });
const page = await app.firstWindow();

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
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.send("command", "demo"));
  await plot("Imu/celsius");

  await app.evaluate(({ app }) =>
    process.kill(app.getAppMetrics().find(({ name }) => name === "Pitscope engine").pid, "SIGKILL"),
  );
  const stopped = page.getByText("engine has stopped answering");
  await stopped.waitFor();
  await stopped.waitFor({ state: "hidden" });
  console.log(
    "The app opened a log, plotted from it, connected to the demo robot, and replaced an engine that was killed.",
  );
} finally {
  await page.screenshot({ path: join(root, "test-results", "app.png") });
  await app.close();
}
