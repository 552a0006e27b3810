import { spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { commandFile, pitscope, startPitscope } from "../support/command.ts";
import { describeWithPython } from "../support/python.ts";
import { openFile } from "../support/recordings.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { bytesOf, exported, readByPeers } from "./exports.ts";

const onPosix = test.skipIf(process.platform === "win32");
const smallLog = () => scratchFile("match.wpilog", bytesOf([1, 2, 3].map((n) => ["/a", "raw", n, Uint8Array.of(n)])));
const beside = (log, name) => join(dirname(log), name);

/** Each row has 5 of the channels. */
function wideLog(rows, channels = 2500) {
  const writer = new WpilogWriter();
  const ids = Array.from({ length: channels }, (_, i) => writer.start(`/channel/${i}`, "double"));
  for (let i = 0; i < rows * 5; i++) writer.appendDouble(ids[i % channels], Math.floor(i / 5) * 1000, Math.sin(i));
  return scratchFile("wide.wpilog", writer.take());
}

test("the format follows the extension, and the range and the decode options apply", () => {
  const log = smallLog();
  const options = [
    "--from",
    "2",
    "--to",
    "3",
    "--decode",
    "/a=struct:S",
    "--schema",
    scratchFile("S.struct", "int8 v"),
  ];
  const { status, stdout, stderr } = pitscope("export", log, "--out", beside(log, "new/a.CSV"), ...options);
  expect([status, stderr, stdout]).toEqual([0, "", expect.stringContaining("Wrote 2 rows")]);
  expect(readFileSync(beside(log, "new/a.CSV"), "utf8")).toBe("time,/a/v\n2,2\n3,3\n");
  pitscope("export", log, "--out", beside(log, "a.jsonl"), "--to", "1");
  expect(readFileSync(beside(log, "a.jsonl"), "utf8")).toBe('{"time":1,"path":"/a","value":"01"}\n');
});

test.each([
  [2, "tells no format", "a.xlsx"],
  [2, "ends before it begins", "a.csv", "--from", "3", "--to", "1"],
  [2, "at least a microsecond", "a.csv", "--period", "0"],
  [2, "not for mcap", "a.mcap", "--hold"],
  [1, "The nearest are:\n  /a", "a.csv", "--signal", "/b"],
  [1, "does not say what mode", "a.parquet", "--when", "teleop"],
])("it ends with %i and says “%s”, and writes nothing", (code, message, name, ...options) => {
  const log = smallLog();
  const { status, stderr } = pitscope("export", log, "--out", beside(log, name), ...options);
  expect([status, stderr]).toEqual([code, expect.stringContaining(message)]);
  expect(readdirSync(dirname(log))).toEqual(["match.wpilog"]);
});

test("the source is never overwritten, by whatever name", () => {
  const log = smallLog();
  const before = readFileSync(log);
  linkSync(log, beside(log, "hard.csv"));
  if (process.platform !== "win32") symlinkSync(log, beside(log, "soft.csv"));
  const others = ["hard.csv", "soft.csv", "MATCH.wpilog"].map((name) => beside(log, name)).filter(existsSync);
  for (const out of [log, `${dirname(log)}/missing/../match.wpilog`, ...others]) {
    expect(pitscope("export", log, "--out", out, "--from", "3")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("never overwritten"),
    });
  }
  expect(pitscope("export", dirname(log), "--out", dirname(log), "--format", "wpilog").stderr).toContain(
    "never overwritten",
  );
  expect(readFileSync(log)).toEqual(before);
});

test("2,500 channels by 40,000 rows take less memory than their table", () => {
  const log = wideLog(40_000);
  const peak = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
  for (const name of ["a.csv", "a.parquet"]) {
    const args = ["--max-old-space-size=64", "--import", peak, commandFile, "export", log, "--out", beside(log, name)];
    const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    expect(stdout).toContain("Wrote 40000 rows");
    expect(Number(stderr.trim().split("\n").at(-1))).toBeLessThan(250_000);
  }
});

onPosix.each(["csv", "jsonl", "wpilog", "parquet", "mcap"])(
  "a disk that fills leaves the earlier %s as it was",
  (format) => {
    const log = wideLog(4000, 20);
    const out = scratchFile(`a.${format}`, "earlier");
    const command = [process.execPath, commandFile, "export", log, "--out", out];
    const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 200 && exec "$@"', "sh", ...command], {
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([1, expect.stringContaining(`pitscope: Cannot write ${out}: `)]);
    expect([readdirSync(dirname(out)), readFileSync(out, "utf8")]).toEqual([[`a.${format}`], "earlier"]);
  },
);

onPosix.each(["a log", "a folder"])("Ctrl-C while %s is exported leaves nothing", async (what) => {
  const log = scratchFile("long.wpilog", bytesOf([1, 2, 3, 1000].map((n) => ["/a", "double", n, n])));
  const folder = scratchFolder();
  const source = what === "a log" ? log : dirname(log);
  const child = startPitscope([
    "export",
    source,
    "--out",
    join(folder, "a.parquet"),
    "--to",
    "1000",
    "--period",
    "1e-6",
  ]);
  onTestFinished(() => child.kill("SIGKILL"));
  await expect.poll(() => readdirSync(folder, { recursive: true }).join()).toContain(".partial");
  child.kill("SIGINT");
  expect([(await once(child, "exit"))[0], readdirSync(folder)]).toEqual([1, []]);
});

test("a source that is cut while it is exported is a failure, not a shorter file", async () => {
  const log = wideLog(10_000);
  const recording = await openFile(log);
  truncateSync(log, 400_000);
  for (const format of ["csv", "wpilog"])
    await expect(exported(recording, { format })).rejects.toThrow("was changed on disk");
});

function season() {
  const folder = scratchFolder();
  mkdirSync(join(folder, "day 2"));
  const write = (name, amps, ...more) =>
    writeFileSync(
      join(folder, name),
      bytesOf([...amps.map((value, i) => ["/Intake/Amps", "double", 1 + i, value]), ...more]),
    );
  write("FRC_20240309_150000_NYSU_Q1.wpilog", [10, 20]);
  write("day 2/FRC_20240310_150000_NYSU_Q2.wpilog", [20, 40], ["/New", "string", 1, "x"]);
  write("day 2/100% practice.wpilog", [], ["/New", "int64", 1, 5]);
  return folder;
}

test("a folder goes on past a bad file, into a file for each log", () => {
  const [logs, out] = [season(), scratchFolder()];
  writeFileSync(join(logs, "bad.wpilog"), "not a log");
  const { status, stderr } = pitscope(
    "export",
    join(logs, "**", "*.wpilog"),
    "--out",
    out,
    "--format",
    "csv",
    "--signal",
    "/New",
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/bad\.wpilog[\s\S]*Q1\.wpilog has no \/New/)]);
  expect(readdirSync(out)).toHaveLength(3);
  expect(readFileSync(join(out, "100% practice.csv"), "utf8")).toBe("time,/New\n1,5\n");
  expect(pitscope("export", logs, "--out", out).stderr).toContain("needs a folder of its own");
  expect(pitscope("export", logs, "--out", join(out, "set"), "--signal", "/Nowhere").status).toBe(1);
  expect(readdirSync(out)).toHaveLength(3);
});

describeWithPython("a season's data set", () => {
  test("answers the query in the docs, and is replaced whole", () => {
    const [logs, out] = [season(), join(scratchFolder(), "season.parquet")];
    expect(pitscope("export", smallLog(), smallLog(), "--out", out).status).toBe(0);
    expect(readdirSync(out).sort()).toEqual(["log=match", "log=match_2"]);
    expect(pitscope("export", logs, "--out", out).status).toBe(0);
    const docs = readFileSync(new URL("../../docs/export.md", import.meta.url), "utf8");
    const query = /```sql\n([^`]+)```/.exec(docs)[1].replace("season.parquet", out);
    const [trend, names] = readByPeers(
      "--sql",
      query,
      `SELECT DISTINCT log, event FROM '${out}/*/*.parquet' ORDER BY log`,
    );
    expect(trend.rows).toEqual([
      ["2024-03-09T15:00:00Z", "NYSU", "Qualification 1", 15, 20],
      ["2024-03-10T15:00:00Z", "NYSU", "Qualification 2", 30, 40],
    ]);
    expect(names.rows).toEqual([
      ["100% practice", null],
      ["FRC_20240309_150000_NYSU_Q1", "NYSU"],
      ["FRC_20240310_150000_NYSU_Q2", "NYSU"],
    ]);
  });
});
