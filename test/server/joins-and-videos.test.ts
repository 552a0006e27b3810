// What a user set on a log stays with that log.
import { appendFileSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, it } from "vitest";
import { Recents } from "../../src/server/recents.ts";
import { robotLog, stationLog } from "../season/session-logs.ts";
import { serve } from "../support/browser.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";

async function start() {
  const { request, status } = await connectAsPage((await serve([])).url);
  /** In place of the open log. */
  async function open(location: string): Promise<number> {
    const old = await status();
    if (old) await request("close", { source: old.id });
    const { source } = await request("open", { kind: "log", location });
    // It answers once the log has been read.
    await request("companions", { source });
    return source;
  }
  return { request, status, open };
}

const writeOver = (log: string) => writeFileSync(log, readFileSync(robotLog(scratchFolder(), { clockError: 3 })));

it("a video belongs to the log that is shown, and not to what was written over its file", async () => {
  const { request, open } = await start();
  const log = robotLog(scratchFolder());
  const source = await open(log);
  const file = await request("chooseFile", { path: scratchFile("a.mp4", "one") });
  writeOver(log);
  await request("setVideo", { source, video: { file, startUs: 7 } });
  expect(await request("video", { source })).toMatchObject({ startUs: 7 });
  await request("readAgain", { source });
  expect(await request("video", { source })).toBeNull();
});

it("an offset set by hand outlasts adding logs and opening the log again, but not the log itself", async () => {
  const { request, status, open } = await start();
  const [log, path] = [robotLog(scratchFolder()), stationLog(scratchFolder())];
  const [copy, whole] = [1, 2].map(() => robotLog(scratchFolder(), { name: "other.wpilog" }));
  const byHand = { path, offsetUs: 90e6, isByHand: true };
  let source = await open(log);
  await request("setJoins", { source, logs: [{ path, offsetUs: 90e6 }, { path: copy }] });
  const logs = [{ path, offsetUs: 1, how: "by the Driver Station's clock" }, { path: whole }];
  await request("setJoins", { source, logs, adds: { inPlaceOf: [path, copy, whole] } });
  const both = [expect.objectContaining(byHand), expect.objectContaining({ path: whole })];
  expect(new Set((await status()).joined)).toEqual(new Set(both));
  await open(log);
  expect(new Set((await status()).joined)).toEqual(new Set(both));

  const files = [path, path.replace(".dslog", ".dsevents")];
  for (const file of files) renameSync(file, `${file}.away`);
  await open(log);
  source = await open(log);
  expect(await status()).toMatchObject({ joined: [{ path: whole }] });
  expect((await status()).warnings[0]).toContain(`${basename(path)} was joined to this log, at 90 s, and is left out`);
  for (const file of files) renameSync(`${file}.away`, file);
  await request("setJoins", { source, logs: [{ path }], adds: {} });
  expect(new Set((await status()).joined)).toEqual(new Set(both));
  expect((await status()).warnings).toEqual([]);

  writeOver(log);
  await open(log);
  expect((await status()).joined).toEqual([]);
});

it("an offset set by hand holds when the pair is opened the other way round, until it is taken back", async () => {
  const { request, status, open } = await start();
  const [log, station] = [robotLog(scratchFolder()), stationLog(scratchFolder())];
  await request("setJoins", { source: await open(log), logs: [{ path: station, offsetUs: 90e6 }] });
  const source = await open(station);
  await request("setJoins", { source, logs: [{ path: log }], adds: {} });
  expect((await status()).joined).toMatchObject([{ offsetUs: -90e6, isByHand: true }]);
  await request("setJoins", { source, logs: [{ path: log }] });
  await request("setJoins", { source, logs: [{ path: log }], adds: {} });
  expect((await status()).joined).toMatchObject([{ isByHand: false }]);
});

it("a log with an offset set by hand does not drop off the recent sources", () => {
  const [recents, location] = [new Recents(), scratchFile("a.wpilog", "")];
  recents.add({ kind: "log", location, name: "a", joins: [{ path: "b", offsetUs: 1 }] });
  for (let n = 0; n < 14; n++) recents.add({ kind: "log", location: scratchFile(`${n}.wpilog`, ""), name: `${n}` });
  expect(recents.list().slice(12)).toMatchObject([{ location }]);
});

it("a video is found through a joined log, moves with its offset, and stays that log's", async () => {
  const { request, open } = await start();
  const [log, station] = [robotLog(scratchFolder()), stationLog(scratchFolder())];
  const file = await request("chooseFile", { path: scratchFile("a.mp4", "one") });
  let source = await open(log);
  await request("setVideo", { source, video: { file, startUs: 120e6 } });
  source = await open(station);
  for (const offsetUs of [-90e6, -100e6]) {
    await request("setJoins", { source, logs: [{ path: log, offsetUs }] });
    expect(await request("video", { source })).toMatchObject({ file, startUs: 120e6 + offsetUs });
  }
  await request("setVideo", { source, video: { file, startUs: 21e6 } });
  const video = await request("video", { source });
  await request("setVideo", { source, video: null });
  expect(await request("video", { source })).toBeNull();
  // As Undo does.
  await request("setVideo", { source, video });
  expect(await request("video", { source: await open(log) })).toMatchObject({ file, startUs: 121e6 });
});

it("a growing log names the joined file that keeps it from being followed, until that is back", async () => {
  const { request, status, open } = await start();
  const [log, path] = [robotLog(scratchFolder()), robotLog(scratchFolder(), { name: "other.wpilog" })];
  const whole = readFileSync(log);
  writeFileSync(log, whole.subarray(0, 30_000));
  await request("setJoins", { source: await open(log), logs: [{ path, offsetUs: 0 }] });
  const { records } = await status();
  renameSync(path, `${path}.away`);
  appendFileSync(log, whole.subarray(30_000));
  const warnings = async () => (await status()).warnings.join();
  await expect.poll(warnings).toMatch(/from before the log changed.*take other.wpilog out/);
  renameSync(`${path}.away`, path);
  await expect.poll(warnings).not.toContain("from before");
  expect((await status()).records).toBeGreaterThan(records);
});
