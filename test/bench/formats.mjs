// Formats that are transcoded when they are opened. Every answer is checked.
import assert from "node:assert/strict";
import { appendFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dsevents, dslog, printed, reported } from "../formats/support/made-logs.mjs";
import { pitscope, race, run, runWeighed } from "./timing.mjs";

/** Four minutes, as from the field's connection to the end of a match. */
const RECORDS = 12_000;
const CSV_COLUMNS = 40;
const CSV_ROWS = 2_800_000;

function driverStationMatch(folder) {
  const log = join(folder, "match.dslog");
  const records = Array.from({ length: RECORDS }, (_, i) => ({
    volts: 12 - (i % 512) / 256,
    status: [i < 3000 ? "DSDisabled" : i < 4000 ? "DSAuto" : "DSTeleop"],
    amps: Array.from({ length: 24 }, (_, channel) => ((i + channel) % 120) / 8),
  }));
  const overrun = reported(
    "01.000",
    0,
    1,
    "Loop time of 0.02s overrun",
    "IterativeRobotBase.java:436",
    "\tat a.b.c\n".repeat(20),
  );
  writeFileSync(log, dslog(records));
  writeFileSync(
    join(folder, "match.dsevents"),
    dsevents(Array.from({ length: 500 }, (_, i) => [i * 450, printed("01.001", "A line") + overrun])),
  );

  const command = pitscope("stats", log, "--signal", "**", "--json");
  const rows = JSON.parse(run(command).stdout);
  assert.equal(rows.filter(({ count }) => count === RECORDS).length, 37);
  const [start, seconds] = race([pitscope("--version"), command], 21);
  return {
    work: "stats of every signal in a match's Driver Station log",
    measured: `${(seconds / start).toFixed(1)}× \`--version\` (${seconds.toFixed(2)} s, ${start.toFixed(2)} s)`,
    target: "4×",
    holds: seconds / start <= 4,
  };
}

function writeTable(path) {
  const cellsOf = (row) =>
    Array.from({ length: CSV_COLUMNS }, (_, column) => (Math.sin(row + column) * 100).toFixed(5)).join(",");
  const cells = Array.from({ length: 1000 }, (_, row) => cellsOf(row));
  writeFileSync(path, `Time,${Array.from({ length: CSV_COLUMNS }, (_, column) => `Signal ${column}`)}\n`);
  for (let first = 0; first < CSV_ROWS; first += cells.length)
    appendFileSync(path, cells.map((line, i) => `${(first + i) / 50},${line}\n`).join(""));
}

function largeTable(cached) {
  const command = pitscope("stats", cached("table.csv", writeTable), "--signal", "Signal 7", "--json");
  rmSync(join(process.env.PITSCOPE_HOME, "cache"), { recursive: true, force: true });
  return ["stats of one column in 1 GB of CSV", "the same again, from the cache"].map((work) => {
    const started = performance.now();
    const { stdout, megabytes } = runWeighed(command);
    assert.equal(JSON.parse(stdout)[0].count, CSV_ROWS);
    const measured = `${megabytes} MB (${((performance.now() - started) / 1000).toFixed(1)} s)`;
    return { work, measured, target: "250 MB", holds: megabytes < 250 };
  });
}

export default ({ scratchFolder, cached }) => [driverStationMatch(scratchFolder), ...largeTable(cached)];
