// `matches` on an event's folder, and `check` against the floor. Every answer is checked.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync } from "node:fs";
import { writeStationEvent } from "../formats/support/made-event.mjs";
import { floor, pitscope, race, run } from "./timing.mjs";

const EVENT_SECONDS = 3;
const CHECK_TIMES = 4;

function matches(what, folder, expectPlayed) {
  const command = pitscope("matches", folder, "--json");
  const played = JSON.parse(run(command).stdout).filter((row) => row.played).length;
  if (expectPlayed) assert.equal(played, expectPlayed);
  const [seconds] = race([command], 7);
  const work = `matches of ${what}: ${readdirSync(folder).length} files, ${played} matches`;
  return { work, measured: `${seconds.toFixed(2)} s`, target: `${EVENT_SECONDS} s`, holds: seconds < EVENT_SECONDS };
}

function check(log) {
  const command = pitscope("check", log, "--json");
  assert.deepEqual(JSON.parse(run(command).stdout)[0].findings, []);
  const [floorSeconds, seconds] = race([floor(log), command], 5);
  const ratio = seconds / floorSeconds;
  const measured = `${ratio.toFixed(1)}× the floor (${seconds.toFixed(2)} s, ${floorSeconds.toFixed(2)} s)`;
  return { work: "check, 992 MB", measured, target: `${CHECK_TIMES}×`, holds: ratio <= CHECK_TIMES };
}

/** With `--logs FOLDER`, a real event's folder is timed too. */
export default function ({ bigLog, ownLogs, cached }) {
  const made = cached("event", (folder) => {
    mkdirSync(folder);
    writeStationEvent(folder, { matches: 13, others: 33 });
  });
  const isEvent = ownLogs && readdirSync(ownLogs).some((name) => name.endsWith(".dslog"));
  return [matches("a made event", made, 13), ...(isEvent ? [matches("your event", ownLogs)] : []), check(bigLog)];
}
