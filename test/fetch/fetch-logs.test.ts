import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fetchLogs } from "../../src/fetch/fetch-logs.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest } from "../support/live.ts";
import { freePort } from "../support/ports.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startSftpRobot } from "../support/sftp-robot.ts";

const LOGS = "/home/lvuser/logs";
/** All logs begin alike. */
const log = (bytes) => Buffer.concat([Buffer.alloc(600, "WPILOG"), randomBytes(bytes - 600)]);

async function setUp(login) {
  const robot = closedAfterTest(await startSftpRobot(login));
  const to = join(scratchFolder(), "logs");
  const fetch = (options) => fetchLogs({ address: robot.address, to, ...options });
  const holds = (name, bytes) => readFileSync(join(to, name)).equals(bytes);
  return { robot, to, fetch, holds };
}

const states = ({ logs }) => Object.fromEntries(logs.map(({ name, state }) => [name, state]));

test("logs come from the stick and the controller, and a second fetch reads nothing", async () => {
  const { robot, to, fetch, holds } = await setUp();
  const [first, second] = [log(300_000), log(700)];
  robot.put(`${LOGS}/a.wpilog`, first);
  robot.put("/u/logs/b.hoot", second);
  robot.put("/u/logs/empty.wpilog", "");
  robot.put(`${LOGS}/notes.txt`, "no log");
  expect(states(await fetch({ listOnly: true }))).toEqual({
    "a.wpilog": "new",
    "b.hoot": "new",
    "empty.wpilog": "new",
  });
  expect(await fetch()).toMatchObject({ copiedBytes: 300_700, warnings: [] });
  expect(readdirSync(to)).toEqual(["a.wpilog", "b.hoot", "empty.wpilog"]);
  expect([holds("a.wpilog", first), holds("b.hoot", second)]).toEqual([true, true]);
  robot.bytesSent = 0;
  expect(Object.values(states(await fetch()))).toEqual(["present", "present", "present"]);
  expect([robot.bytesSent, robot.changes]).toEqual([0, []]);
});

test("when the robot gains one log while another grows and is renamed, both arrive and nothing is copied twice", async () => {
  const { robot, to, fetch, holds } = await setUp();
  const [grown, gained] = [log(500_000), log(400_000)];
  const finalName = "FRC_20260430_181500_GALILEO_Q28.wpilog";
  robot.put(`${LOGS}/FRC_TBD_1a2b.wpilog`, grown.subarray(0, 200_001));
  await fetch();
  appendFileSync(robot.local(`${LOGS}/FRC_TBD_1a2b.wpilog`), grown.subarray(200_001));
  renameSync(robot.local(`${LOGS}/FRC_TBD_1a2b.wpilog`), robot.local(`${LOGS}/${finalName}`));
  robot.put(`${LOGS}/FRC_TBD_ffff.wpilog`, gained);
  await fetch();
  expect(readdirSync(to)).toEqual([finalName, "FRC_TBD_ffff.wpilog"]);
  expect([holds(finalName, grown), holds("FRC_TBD_ffff.wpilog", gained)]).toEqual([true, true]);
  expect(robot.bytesSent).toBeLessThan(900_000 + 4000);
});

test("a log that is renamed between the listing and the copy is followed", async () => {
  const { robot, to, fetch } = await setUp();
  robot.put(`${LOGS}/FRC_TBD_1.wpilog`, log(1000));
  robot.onOpen = (path) => path.includes("TBD") && renameSync(robot.local(path), robot.local(`${LOGS}/FRC_2.wpilog`));
  expect(states(await fetch())).toEqual({ "FRC_2.wpilog": "copied" });
  expect(readdirSync(to)).toEqual(["FRC_2.wpilog"]);
});

test("after a cut the same fetch carries on from where it was", async () => {
  const { robot, fetch, holds } = await setUp();
  const proxy = closedAfterTest(await startLinkProxy(robot.port));
  const contents = log(4_000_000);
  robot.put(`${LOGS}/a.wpilog`, contents);
  const onProgress = ({ copiedBytes }) => proxy.connections === 1 && copiedBytes > 2_000_000 && proxy.cut();
  expect(await fetch({ address: proxy.address, onProgress })).toMatchObject({ copiedBytes: 4_000_000 });
  expect([proxy.connections, holds("a.wpilog", contents)]).toEqual([2, true]);
});

test("a fetch that is stopped leaves no half log under the final name, and the next one resumes", async () => {
  const { robot, to, fetch, holds } = await setUp();
  const contents = log(4_000_000);
  robot.put(`${LOGS}/a.wpilog`, contents);
  const stop = new AbortController();
  const onProgress = ({ copiedBytes }) => copiedBytes > 1_000_000 && stop.abort();
  await expect(fetch({ signal: stop.signal, onProgress })).rejects.toThrow("aborted");
  expect(readdirSync(to)).toEqual(["a.wpilog.part"]);
  expect((await fetch()).copiedBytes).toBeLessThan(3_000_000);
  expect([readdirSync(to), holds("a.wpilog", contents)]).toEqual([["a.wpilog"], true]);
});

test("another log of the same name never overwrites a copy, and a copy that the user renamed keeps its name", async () => {
  const { robot, to, fetch, holds } = await setUp();
  const [old, next] = [log(5000), log(9000)];
  robot.put(`${LOGS}/a.wpilog`, old);
  await fetch();
  robot.put(`${LOGS}/a.wpilog`, next);
  await fetch();
  expect([holds("a.wpilog", old), holds("a (2).wpilog", next)]).toEqual([true, true]);
  renameSync(join(to, "a (2).wpilog"), join(to, "our best match.wpilog"));
  expect((await fetch()).logs).toMatchObject([{ state: "present", localName: "our best match.wpilog" }]);
  expect(readdirSync(to)).toEqual(["a.wpilog", "our best match.wpilog"]);
});

test("nothing is written outside the folder, whatever the robot's names or the links in the folder", async () => {
  const { robot, to, fetch } = await setUp();
  const outside = join(to, "..", "outside");
  mkdirSync(to);
  mkdirSync(outside);
  writeFileSync(join(outside, "mine.txt"), "mine");
  symlinkSync(outside, join(to, "a.wpilog.part"), "junction");
  robot.put(`${LOGS}/a.wpilog`, log(1000));
  robot.extraNames = ["../up.wpilog", "..\\up.wpilog", join(outside, "absolute.wpilog"), "bell\x07.wpilog"];
  const { warnings } = await fetch();
  expect(warnings).toHaveLength(4);
  expect(readdirSync(to)).toEqual(["a (2).wpilog", "a.wpilog.part"]);
  expect([readdirSync(join(to, "..")), readdirSync(outside)]).toEqual([["logs", "outside"], ["mine.txt"]]);
});

test("a log that cannot be read costs only itself", async () => {
  const { robot, fetch } = await setUp();
  robot.put(`${LOGS}/a.wpilog`, log(1000));
  robot.put(`${LOGS}/b.wpilog`, log(1000));
  robot.onOpen = (path) => path.endsWith("b.wpilog") && "refuse";
  expect(states(await fetch())).toEqual({ "a.wpilog": "copied", "b.wpilog": "failed" });
});

test("a SystemCore is logged in to with its own factory login", async () => {
  const { robot, fetch } = await setUp({ user: "systemcore", password: "systemcore" });
  robot.put("/home/systemcore/logs/WPILIB_1.wpilog", log(1000));
  expect(states(await fetch())).toEqual({ "WPILIB_1.wpilog": "copied" });
});

test("a refused login, a missing folder and an absent robot each say so", async () => {
  const login = { user: "team", password: "secret" };
  const { fetch } = await setUp(login);
  await expect(fetch()).rejects.toThrow("refused the login of lvuser and of systemcore");
  await expect(fetch({ login, folders: ["/data"] })).rejects.toThrow("has no folder /data");
  await expect(fetch({ address: `127.0.0.1:${await freePort()}` })).rejects.toThrow(/Could not fetch.*ECONNREFUSED/);
});
