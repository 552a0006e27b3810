// A robot's log told as a story, and its pit check.
import { pitCheck } from "../../src/analysis/checks/pit-check.ts";
import { parseTeamRules } from "../../src/analysis/checks/team-rules.ts";
import { logOf } from "../browser/logs.ts";
import { openFile } from "../support/recordings.ts";

/** A minute of a robot that is enabled from 10 s to 50 s. `loop` adds to each 20 ms loop; `events` are [name, type, seconds, value]. */
export function robotLog({ loop = () => {}, events = [], until = 60, skips = () => false }) {
  const waiting = [...[0, 10, 50].map((seconds) => ["DS:enabled", "boolean", seconds, seconds === 10]), ...events].sort(
    (a, b) => a[2] - b[2],
  );
  return logOf(({ put }) => {
    for (let n = 1; n <= until * 50; n++) {
      const seconds = n / 50;
      while (waiting[0]?.[2] <= seconds) put(...waiting.shift());
      if (skips(seconds)) continue;
      put("/Gyro", "double", seconds, n);
      loop((name, value, type = "double") => put(name, type, seconds, value), seconds);
    }
  });
}

export const reportOn = async (story, rules = []) =>
  pitCheck(await openFile(robotLog(story)), parseTeamRules(JSON.stringify({ rules })).rules);

/** [rule, severity, from, to] in seconds. */
export const brief = ({ findings }) =>
  findings.map((one) => [one.rule, one.severity, one.fromUs / 1e6, one.toUs / 1e6]);
export const changes = (name, type, values) =>
  Object.entries(values).map(([at, value]) => [name, type, Number(at), value]);
export const printed = (lines) => ({ events: changes("console", "string", lines) });
