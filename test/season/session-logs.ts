// One session as a robot and its Driver Station each logged it. Times are seconds of the session, which began at START_MS.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { doubles, logOf } from "../browser/logs.ts";
import { dsevents, dslog, START_MS } from "../formats/support/made-logs.mjs";

export const ENABLES = [
  [5, 7.5],
  [20, 35],
  [38, 61],
];
const isIn = (spans, t) => spans.some(([from, to]) => t >= from && t < to);

/** The battery dips while the intake stalls, from 40 to 41 s. */
export function stationLog(folder, { enables = ENABLES, name = "2026_03_28 12_27_16 Sat" } = {}) {
  const records = Array.from({ length: 70 * 50 }, (_, n) => ({
    volts: isIn([[40, 41]], n / 50) ? 7 : 12.5,
    status: [isIn(enables, n / 50) ? "DSTeleop" : "DSDisabled"],
  }));
  writeFileSync(join(folder, `${name}.dslog`), dslog(records));
  writeFileSync(join(folder, `${name}.dsevents`), dsevents([[10, "Info roboRIO: made"]]));
  return join(folder, `${name}.dslog`);
}

/** It runs from 10 s to 65 s of the session, on a clock that is 100 s ahead, and sees each enable 15 ms late. */
export function robotLog(folder, { enables = ENABLES, clockError = 0.7, name = "FRC_20260328_162726.wpilog" } = {}) {
  const made = logOf(({ put, schema }) => {
    schema("Intake", "double amps;int32 ticks");
    for (let n = 500; n <= 65 * 50; n++) {
      const t = n / 50;
      // Until the Driver Station sets it, the clock has the date of the controller's image.
      const unixMs = t < 18 ? Date.UTC(2024, 11, 18) + t * 1000 : START_MS + (t + clockError) * 1000;
      if (clockError !== null && n % 250 === 0) put("systemTime", "int64", 100 + t, Math.round(unixMs * 1000));
      if (enables && (n === 500 || isIn(enables, t) !== isIn(enables, (n - 1) / 50)))
        put("DS:enabled", "boolean", 100.015 + t, isIn(enables, t));
      put(
        "/Intake",
        "struct:Intake",
        100 + t,
        Uint8Array.of(...doubles(isIn([[40, 41]], t) ? 90 : 2), n % 256, 0, 0, 0),
      );
    }
  });
  writeFileSync(join(folder, name), readFileSync(made));
  return join(folder, name);
}
