// Drives the built page in a real Chromium. Whatever is started here is closed when its test ends.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";
import { afterAll, describe, expect, onTestFinished } from "vitest";
import { BROWSER_ARGUMENTS } from "../../scripts/browser-arguments.mjs";
import { findBrowser } from "../../scripts/peers.mjs";
import { startPitscope } from "./command.ts";
import { scratchFolder } from "./scratch.ts";

const executablePath = findBrowser();
if (!executablePath && process.env.CI) throw new Error("CI needs Chromium: run the tests with `npm test`");

export const describeWithBrowser = describe.skipIf(!executablePath);

let browser: ReturnType<typeof chromium.launch> | undefined;
afterAll(async () => (await browser)?.close());

/** Runs `pitscope serve` with these arguments. Each engine has a data folder of its own unless given a `home`. */
export async function serve(args = [], { home = scratchFolder(), command = "serve" } = {}) {
  const env = { ...process.env, PITSCOPE_HOME: home };
  const child = startPitscope([command, ...args, "--port", "0", "--no-open"], { env });
  const exited = once(child, "exit");
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  const stop = async (signal = "SIGTERM") => {
    child.kill(signal);
    await exited;
  };
  onTestFinished(() => stop());
  const [url] = await Promise.race([once(createInterface(child.stdout), "line"), exited.then(() => [])]);
  if (!url) throw new Error(`the engine ended: ${stderr}`);
  return { url, home, child, stop };
}

/** A new window at 1366×768. Its test fails if the page throws, or breaks its content policy. */
export async function openPage(url, options = {}) {
  browser ??= chromium.launch({ executablePath, args: BROWSER_ARGUMENTS });
  const context = await (await browser).newContext({
    viewport: { width: 1366, height: 768 },
    colorScheme: "dark",
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  context.setDefaultTimeout(20_000);
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
  onTestFinished(async () => {
    await context.close();
    if (faults.length > 0) throw new Error(`the page had faults:\n${faults.join("\n")}`);
  });
  await page.goto(url);
  return page;
}

/** `serve` and `openPage` together. */
export const openWindow = async (args = [], options = {}) => openPage((await serve(args)).url, options);

/** From the overview, on which a match's log opens, to the workspace with all of the log in view. */
export async function leaveOverview(page) {
  await page.getByRole("region", { name: "Overview" }).getByRole("list", { name: "Legend" }).first().waitFor();
  await page.getByRole("button", { name: "Workspace", exact: true }).click();
  await page.keyboard.press("f");
  return page;
}

export const openWorkspace = async (args, options) => leaveOverview(await openWindow(args, options));

/** Searches for a path, and returns its row. */
export async function findRow(page, path) {
  await page.getByRole("searchbox").fill(path);
  const row = page.locator(`[role=treeitem].match[data-path=${JSON.stringify(path)}]`).first();
  await row.locator("mark").first().waitFor();
  return row;
}

export const plot = async (page, path) => (await findRow(page, path)).dblclick();

/** Picks from the context menu of a path's row. */
export async function rowAction(page, path, label) {
  await (await findRow(page, path)).click({ button: "right" });
  await page.getByRole("menuitem", { name: label, exact: true }).click();
}

/** Runs a command from the palette. */
export async function runCommand(page, title) {
  await page.getByRole("button", { name: "All commands" }).click();
  await page.getByRole("option", { name: title }).first().click();
}

export async function setCursor(page, seconds) {
  await page.getByLabel("Cursor time in seconds").fill(String(seconds));
  await page.keyboard.press("Enter");
}

/** As from the system's file manager: the browser itself makes the events. */
export async function drop(page, target, files) {
  const { x, y, width, height } = await target.boundingBox();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: x + width / 2, y: y + height / 2, data });
  }
}

/** Polls the text of each match, with its white space tidied: `await expectTexts(rows).toEqual([…])`. */
export const expectTexts = (locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim()));

/** Polls the legends in a page or a panel: one "name value" for each entry. */
export const expectLegend = (scope) => expectTexts(scope.getByRole("list", { name: "Legend" }).getByRole("listitem"));

export const panel = (page, title) => page.locator(`section.panel[aria-label=${JSON.stringify(title)}]`);

/** What axe-core finds serious or critical, as text. */
export async function accessibilityFaults(page) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}
