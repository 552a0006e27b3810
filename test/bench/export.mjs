// The 992 MB workload, exported whole in each format. The largest output takes over 4 GB of disk while it is measured.
import assert from "node:assert/strict";
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { pitscope, runWeighed } from "./timing.mjs";

const ALLOWED_MEGABYTES = 400;
const [ROWS, RECORDS] = [90_001, 37_710_383];
const COUNTS = { wpilog: RECORDS, csv: ROWS, parquet: ROWS, jsonl: RECORDS, mcap: RECORDS };

export default function ({ bigLog, scratchFolder, floorSeconds }) {
  return Object.entries(COUNTS).map(([format, count]) => {
    const out = join(scratchFolder, `export.${format}`);
    const started = performance.now();
    const { stdout, megabytes } = runWeighed(pitscope("export", bigLog, "--out", out));
    const seconds = (performance.now() - started) / 1000;
    const gigabytes = statSync(out).size / 1e9;
    rmSync(out);
    assert.match(stdout, new RegExp(`^Wrote ${count} `));
    return {
      work: `export of all 992 MB to ${gigabytes.toFixed(1)} GB of .${format}`,
      measured: `${(seconds / floorSeconds).toFixed(0)}× the floor (${seconds.toFixed(1)} s), ${megabytes} MB`,
      target: `${ALLOWED_MEGABYTES} MB`,
      holds: megabytes <= ALLOWED_MEGABYTES,
    };
  });
}
