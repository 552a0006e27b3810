// The 992 MB workload, exported whole in each format and through formulas, and logs that are hard to export.
// The largest output takes over 4 GB of disk while it is measured.
import assert from "node:assert/strict";
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { channelByChannel, oneWideArray, writeShape } from "./log-shapes.mjs";
import { pitscope, runWeighed } from "./timing.mjs";

const ALLOWED_MEGABYTES = 400;
const [ROWS, RECORDS] = [90_001, 37_710_383];
/** What each must write, and its target in floors. */
const FORMATS = {
  wpilog: [RECORDS],
  parquet: [ROWS, 13.5],
  csv: [ROWS, 20],
  jsonl: [RECORDS, 32],
  mcap: [RECORDS, 35],
};
/** The time for each byte of a log four times the size. A sort alone would add a tenth. */
const ALLOWED_GROWTH = 1.25;

const megabytesOf = (path) => Math.round(statSync(path).size / 1e6);
const paths = (count, pathOf) => Array.from({ length: count }, (_, i) => `{${pathOf(i)}}`);

export default function ({ bigLog, scratchFolder, floorSeconds, cached }) {
  function exported(log, format, count, ...options) {
    const out = join(scratchFolder, `export.${format}`);
    const started = performance.now();
    const { stdout, megabytes } = runWeighed(pitscope("export", log, "--out", out, ...options));
    const seconds = (performance.now() - started) / 1000;
    const gigabytes = statSync(out).size / 1e9;
    rmSync(out);
    assert.match(stdout, new RegExp(`^Wrote ${count} `));
    return { seconds, megabytes, gigabytes };
  }

  const row = (work, { seconds, megabytes }) => ({
    work,
    measured: `${seconds.toFixed(1)} s, ${megabytes} MB`,
    target: `${ALLOWED_MEGABYTES} MB`,
    holds: megabytes <= ALLOWED_MEGABYTES,
  });
  const withRatio = ({ work, measured, target, holds }, ratio, ofWhat, allowed) => ({
    work,
    measured: `${ratio.toFixed(ratio < 2 ? 2 : 1)}× ${ofWhat}; ${measured}`,
    target: allowed ? `${allowed}×, ${target}` : target,
    holds: holds && !(ratio > allowed),
  });
  const inFloors = (work, result, times) =>
    withRatio(row(work, result), result.seconds / floorSeconds, "the floor", times);

  function everything([format, [count, times]]) {
    const result = exported(bigLog, format, count);
    return inFloors(`export of all 992 MB to ${result.gigabytes.toFixed(1)} GB of .${format}`, result, times);
  }

  function formulas(what, all) {
    const result = exported(bigLog, "parquet", ROWS - 1, ...all.flatMap((formula) => ["--signal", formula]));
    return inFloors(`export of ${what}, 992 MB, to .parquet`, result);
  }

  function byChannel(rows) {
    const log = cached(`by-channel-${rows}.wpilog`, (path) => writeShape(channelByChannel(400, rows), path));
    const result = exported(log, "parquet", rows);
    const work = `export of ${megabytesOf(log)} MB written channel by channel, to .parquet`;
    return { row: row(work, result), pace: result.seconds / statSync(log).size };
  }

  const scalars = paths(300, (i) => `/Sensors/Value${i}`);
  const volts = paths(60, (i) => `/Motors/Motor${i}/volts`);
  const [smaller, larger] = [15_000, 60_000].map(byChannel);
  const wide = cached("wide.wpilog", (path) => writeShape(oneWideArray(125_000, 200), path));
  return [
    ...Object.entries(FORMATS).map(everything),
    smaller.row,
    withRatio(larger.row, larger.pace / smaller.pace, "the time for each byte", ALLOWED_GROWTH),
    row("export of 125,000 columns and 200 rows to .parquet", exported(wide, "parquet", 200)),
    formulas("one formula of 360 signals", [`=max(${[...scalars, ...volts].join(",")})`]),
    formulas(
      "100 moving averages",
      scalars.slice(0, 100).map((path) => `=movingAverage(${path}, 1)`),
    ),
  ];
}
