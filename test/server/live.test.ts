import { mkdirSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { AutomaticFetch } from "../../src/server/automatic-fetch.ts";
import { serve } from "../support/browser.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest, repeat, startRobot } from "../support/live.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startSftpRobot } from "../support/sftp-robot.ts";

const source = 1;
const [DISABLED, ENABLED, ON_FIELD] = [32, 33, 48];

async function open(robot, options) {
  const { url, home } = await serve([`127.0.0.1:${robot.port}`], options);
  const page = await connectAsPage(url);
  const trace = async (path) => {
    const { range } = await page.status();
    if (!range) return undefined;
    // The range begins with the connection, and the robot may have stamped more than one sample just before that.
    const all = { ...range, fromUs: range.fromUs - 1e6 };
    return (await page.request("traces", { source, paths: [path], range: all, pixels: 10_000 }))[0];
  };
  return { url, home, page, trace };
}

function count(robot, name) {
  const topic = robot.publish(name, "double");
  let next = 0;
  return repeat(20, () => robot.set(topic, next++));
}

test("after a restart plots resume, no line runs backwards or across the gap, and the earlier run is still there", async () => {
  const first = await startRobot({ startUs: 60e6 });
  const { port } = first;
  const stop = count(first, "/Count");
  const { page, trace } = await open(first);
  await expect.poll(async () => (await trace("/Count"))?.count).toBeGreaterThan(10);
  stop();
  await first.close();
  await expect.poll(async () => (await page.status()).link.state).toBe("lost");
  const before = await trace("/Count");
  count(await startRobot({ port }), "/Count");
  await expect.poll(async () => (await trace("/Count")).count).toBeGreaterThan(before.count + 10);

  const { times, values } = await trace("/Count");
  const { gaps, restartsUs } = await page.status();
  const gapAt = values.findIndex(Number.isNaN);
  expect([...times]).toEqual([...times].sort((a, b) => a - b));
  expect([gapAt, times[gapAt]]).toEqual([before.count, gaps[0].fromUs]);
  expect(restartsUs).toEqual([gaps[0].toUs]);
});

test("a topic that is first plotted late has its history, or else the time in which it was not asked for", async () => {
  const robot = await startRobot();
  count(robot, "/Late");
  const modules = robot.publish("/Modules", "double[]");
  const { page, trace } = await open(robot);
  await expect.poll(async () => (await page.status()).records).toBeGreaterThan(15);
  expect((await trace("/Late")).count).toBeGreaterThan(10);
  expect(await page.request("unasked", { source, paths: ["/Late"] })).toEqual([]);

  await page.request("watch", { source, paths: ["=2 * {/Modules/3}", "/NotYet"] });
  await page.request("setLinkMode", { source, mode: "on-screen" });
  const unasked = () => page.request("unasked", { source, paths: ["/Late", "/Modules/3"] });
  await expect.poll(unasked).toEqual([{ path: "NT:/Late", spans: [{ fromUs: expect.any(Number), toUs: Infinity }] }]);
  const frozen = (await trace("/Late")).count;
  robot.set(modules, [0, 1, 2, 3]);
  robot.set(robot.publish("/NotYet", "double"), 5);
  const held = () => page.request("values", { source, paths: ["/Modules/3", "/NotYet"] });
  await expect.poll(held).toMatchObject([{ number: 3 }, { number: 5 }]);
  expect((await trace("/Late")).count).toBe(frozen);

  await page.request("watch", { source, paths: ["/Late"] });
  await expect.poll(async () => (await trace("/Late")).count).toBeGreaterThan(frozen);
  expect((await unasked())[0].spans[0].toUs).toBeLessThan(Infinity);
});

test("tuning is locked by default, in another window, and again once the robot has been on a field", async () => {
  const robot = await startRobot();
  const [gain, control] = [robot.publish("/Gain", "double"), robot.publish("/FMSInfo/FMSControlData", "int")];
  robot.set(gain, 1);
  const { url, page, trace } = await open(robot);
  await expect.poll(async () => (await trace("/Gain"))?.count).toBe(1);
  const tune = (from) => from.request("tune", { source, channel: "NT:/Gain", text: "2.5" });
  await expect(tune(page)).rejects.toThrow("Tuning is locked");
  await page.request("setTuning", { source, unlocked: true });
  await expect(tune(await connectAsPage(url))).rejects.toThrow("Tuning is locked");
  expect([await tune(page), gain.cached.value]).toEqual([{ outcome: "sent", held: "2.5" }, 2.5]);

  const link = () => page.request("link", { source });
  robot.set(control, ON_FIELD);
  await expect.poll(link).toMatchObject({ onField: true, mode: "on-screen", tuningIsUnlocked: false });
  await expect(page.request("setTuning", { source, unlocked: true })).rejects.toThrow("competition field");
  robot.set(control, DISABLED);
  await expect.poll(link).toMatchObject({ onField: false, mode: "everything", tuningIsUnlocked: false });
});

test("the budget warns before it is reached, and nothing is deleted until the user chooses that", async () => {
  const home = scratchFolder();
  const folder = join(home, "recordings");
  const old = ["kept by the user.wpilog", ...[1, 2, 3].map((day) => `Pitscope_2026-01-0${day}_10-00-00.wpilog`)];
  mkdirSync(folder);
  for (const [i, name] of old.entries()) {
    writeFileSync(join(folder, name), Buffer.alloc(100_000));
    utimesSync(join(folder, name), 1000 + i, 1000 + i);
  }
  const { page } = await open(await startRobot(), { home });
  const report = () => page.request("recordings");
  await expect
    .poll(async () => (await report()).recordings.map((r) => r.isBeingWritten))
    .toEqual([true, false, false, false, false]);
  expect((await report()).budget).toEqual({ bytes: 10e9, deletesOldest: false });
  const [{ name: running }] = (await report()).recordings;

  await page.request("setRecordingBudget", { bytes: 480_000, deletesOldest: false });
  expect((await report()).warning).toContain("83% of their budget");
  await page.request("setRecordingBudget", { bytes: 1000, deletesOldest: false });
  expect(readdirSync(folder)).toHaveLength(5);
  await page.request("setRecordingBudget", { bytes: 250_000, deletesOldest: true });
  expect(readdirSync(folder).sort()).toEqual([old[3], running, old[0]].sort());

  await expect(page.request("deleteRecording", { name: running })).rejects.toThrow("close it first");
  await expect(page.request("deleteRecording", { name: "../recording-budget.json" })).rejects.toThrow("no recording");
  await page.request("deleteRecording", { name: old[3] });
  expect(readdirSync(folder)).toHaveLength(2);
});

test("when asked to, it fetches by itself while the robot is disabled, and stops the moment that it is enabled", async () => {
  const [robot, files] = [await startRobot(), closedAfterTest(await startSftpRobot())];
  const slowLink = closedAfterTest(await startLinkProxy(files.port, { bitsPerSecond: 4e6 }));
  const control = robot.publish("/FMSInfo/FMSControlData", "int");
  const to = scratchFolder();
  files.put("/u/logs/old.wpilog", Buffer.alloc(50e6));
  files.put("/u/logs/recent.wpilog", "small");
  robot.set(control, DISABLED);
  const { page } = await open(robot);
  await page.request("setFetchSettings", { address: slowLink.address, to, folder: "", automatic: true });
  await expect.poll(() => readdirSync(to)).toEqual(["old.wpilog.part", "recent.wpilog"]);
  robot.set(control, ENABLED);
  await expect
    .poll(() => page.request("fetchState"))
    .toMatchObject({ activity: "idle", logs: [{ state: "copied" }, { state: "partial" }] });
});

test.each([
  ["disabled", {}, true, ["10.2.54.2:22"]],
  ["disabled, with the option off", {}, false, []],
  ["enabled", { enabled: true }, true, []],
  ["silent about its state", { enabled: undefined }, true, []],
  ["on a field", { onField: true }, true, []],
  ["a simulator", { host: "127.0.0.1" }, true, []],
])("whether a robot that is %s is fetched from", (_, state, automatic, expected) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const asked = [];
  const fetch = new AutomaticFetch({
    settings: { address: "", automatic },
    start: async ({ address }) => asked.push(address),
  });
  for (let second = 0; second < 30; second++, vi.advanceTimersByTime(1000)) {
    fetch.consider([{ state: "connected", host: "10.2.54.2", enabled: false, onField: false, ...state }]);
  }
  expect(asked).toEqual(expected);
});
