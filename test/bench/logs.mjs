// `stats` against the floor, on the workloads and on logs of other shapes. Every answer is checked.
import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { findPython } from "../../scripts/peers.mjs";
import { SHAPES, writeShape } from "./log-shapes.mjs";
import { floor, here, pitscope, race, run, runWeighed } from "./timing.mjs";

const MEMBER = "/Robot/Pose/translation/x";

function measure(work, log, signal, { times = Infinity, megabytes: allowed = Infinity, rounds = 9 } = {}) {
  const command = pitscope("stats", log, "--signal", signal, "--json");
  const { stdout, megabytes } = runWeighed(command);
  const [floorSeconds, seconds] = race([floor(log), command], rounds);
  const ratio = seconds / floorSeconds;
  const limits = [times < Infinity && `${times}×`, allowed < Infinity && `${allowed} MB`];
  const row = {
    work,
    measured: `${ratio.toFixed(1)}× the floor (${seconds.toFixed(2)} s, ${floorSeconds.toFixed(2)} s), ${megabytes} MB`,
    target: limits.filter(Boolean).join(", "),
    holds: ratio <= times && megabytes <= allowed,
  };
  return { row, seconds, stats: JSON.parse(stdout) };
}

function oneMember(size, log, loops, target) {
  const { row, stats } = measure(`stats of one struct member, ${size}`, log, MEMBER, target);
  assert.deepEqual([stats[0].count, stats[0].last], [loops, (loops - 1) / 1000]);
  return row;
}

function everySignal(log) {
  const { row, seconds, stats } = measure("stats of every signal, 99 MB", log, "**", { times: 8 });
  const python = findPython();
  if (!python) return [row];
  const script = run([python, here("wpilib_stats.py"), log]);
  const numbers = stats.reduce((sum, { count, min }) => sum + (min === undefined ? 0 : count), 0);
  assert.equal(numbers, Number(script.stdout));
  const measured = `${(script.seconds / seconds).toFixed(0)}× as fast (the script: ${script.seconds.toFixed(1)} s)`;
  return [row, { work: "the same, against a script on RobotPy's reader", measured, target: "", holds: true }];
}

function otherShape(shape, index, cached) {
  const log = cached(`shape-${index}.wpilog`, (path) => writeShape(shape, path));
  const work = `stats of one signal, ${shape.name}, ${Math.round(statSync(log).size / 1e6)} MB`;
  const { row, stats } = measure(work, log, shape.signal, { times: shape.times, rounds: 5 });
  assert.equal(stats[0].count, shape.count);
  return row;
}

export default function ({ smallLog, bigLog, hugeLog, ownLogs, cached }) {
  const own = ownLogs ? readdirSync(ownLogs).filter((name) => name.endsWith(".wpilog")) : [];
  return [
    oneMember("992 MB", bigLog, 90_000, { times: 3, megabytes: 150 }),
    oneMember("99 MB", smallLog, 9000, { times: 2.5, rounds: 21 }),
    ...(hugeLog ? [oneMember("10 GB", hugeLog, 900_000, { times: 3, megabytes: 250, rounds: 3 })] : []),
    ...everySignal(smallLog),
    ...SHAPES.map((shape, index) => otherShape(shape, index, cached)),
    ...own.map((name) => measure(`stats of every signal, ${name}`, join(ownLogs, name), "**", { rounds: 5 }).row),
  ];
}
