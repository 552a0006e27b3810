// A log that stays open, and one that is opened again, against the floor. Every answer is checked.
import assert from "node:assert/strict";
import { mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { floor, here, pitscope, race, run, runWeighed } from "./timing.mjs";

const MEMBER = "/Robot/Pose/translation/x";
/** One of each kind of channel. The last is the largest. */
const FURTHER = [
  "/Sensors/Spike",
  "/Motors/Motor3/mode",
  "/Drive/Modules/2/speed",
  "messages",
  "/Auto/Path/3/rotation/value",
];
const IDLE_FLOORS = 10;
/** Of the first release, which had no cache. */
const FIRST_OPENING = { "992 MB": { times: 2, megabytes: 67 }, "10 GB": { times: 2.1, megabytes: 141 } };

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function emptyCache(log) {
  const home = process.env.PITSCOPE_HOME;
  rmSync(join(home, "cache"), { recursive: true, force: true });
  mkdirSync(home, { recursive: true });
  writeFileSync(join(home, "cache-budget.json"), JSON.stringify({ version: 1, bytes: 2 * statSync(log).size }));
}

function session(log, mode) {
  emptyCache(log);
  const { stdout } = run([process.execPath, here("cache-session.mjs"), log, mode, MEMBER, ...FURTHER]);
  return JSON.parse(stdout);
}

function measure(size, log, rounds) {
  const stats = pitscope("stats", log, "--signal", MEMBER, "--json");
  const answersOf = ({ first, further, again }) => [first, ...further, again].map(({ answer }) => answer);
  const uncached = session(log, "uncached");
  emptyCache(log);
  const { stdout: expected, megabytes: firstMegabytes } = runWeighed(stats);
  const [floorSeconds, firstSeconds] = race([floor(log), stats], rounds);
  const sessions = Array.from({ length: rounds }, () => session(log, "cached"));
  for (const one of sessions) assert.deepEqual(answersOf(one), answersOf(uncached));
  assert.equal(run(stats).stdout, expected);
  const [startSeconds, againSeconds] = race([[process.execPath, "--eval", ""], stats], 2 * rounds + 1);
  // The other suites measure a first opening.
  rmSync(join(process.env.PITSCOPE_HOME, "cache"), { recursive: true, force: true });

  const row = (work, seconds, times) => ({
    work: `${work}, ${size}`,
    measured: `${(seconds / floorSeconds).toFixed(2)}× the floor (${Math.round(seconds * 1000)} ms)`,
    target: times ? `${times}×` : "",
    holds: seconds / floorSeconds <= times,
  });
  const weight = (work, measured, allowed) => ({
    work: `${work}, ${size}`,
    measured: `${measured} MB`,
    target: `${allowed} MB`,
    holds: measured <= allowed,
  });
  const inSessions = (secondsOf) => median(sessions.map(secondsOf));
  const further = FURTHER.map((_, i) => inSessions((one) => one.further[i].seconds));
  const megabytes = Math.round(Math.max(...sessions.map((one) => one.megabytes)));
  return [
    row("first opening, the whole stats process", firstSeconds, FIRST_OPENING[size].times),
    weight("its peak memory", firstMegabytes, FIRST_OPENING[size].megabytes),
    row(
      "first opening, in a running process",
      inSessions(({ first }) => first.seconds),
    ),
    row("a further signal without the cache", median(uncached.further.map(({ seconds }) => seconds))),
    row(
      "from opening until the cache is ready",
      inSessions(({ readySeconds }) => readySeconds),
      IDLE_FLOORS,
    ),
    row("a further signal then, the median of five", median(further), 0.1),
    row("the slowest of them", Math.max(...further), 0.1),
    row(
      "opening again to one signal, in a running process",
      inSessions(({ again }) => again.seconds),
      0.3,
    ),
    row("opening again to one signal, the whole stats process", againSeconds, 0.3),
    row("of which Node's own start", startSeconds),
    weight("peak memory while the cache is built", megabytes, 200),
  ];
}

export default ({ bigLog, hugeLog }) => [
  ...measure("992 MB", bigLog, 5),
  ...(hugeLog ? measure("10 GB", hugeLog, 1) : []),
];
