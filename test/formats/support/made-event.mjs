// Driver Station logs of whole matches, for the tests and the benchmark.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { dsevents, dslog, printed, reported, START_MS } from "./made-logs.mjs";

const HEADER_BYTES = 20;
const OHMS = 0.02;

export const named = (match) => `FMS Connected:   ${match.replace(" ", " - ")}:1, Field Time: 26/3/28 16:27:49`;

/** `seconds` of one record, or of what a function makes of each record's number. */
export const lasting = (seconds, record) =>
  Array.from({ length: Math.round(seconds * 50) }, (_, n) => (typeof record === "function" ? record(n) : record));

export const hubAmps = (byChannel = {}) => Array.from({ length: 24 }, (_, channel) => byChannel[channel] ?? 0);
export const resting = (volts = 12.5) => ({ volts, status: ["DSDisabled", "RobotDisabled"], amps: hubAmps() });
export const away = { volts: null, status: [], amps: hubAmps() };

/** Enabled, on a battery of 20 milliohms. */
export function driving(byChannel, restVolts = 12.5) {
  const volts = restVolts - OHMS * Object.values(byChannel).reduce((sum, amps) => sum + amps, 0);
  return { volts: Math.round(volts * 256) / 256, status: ["DSTeleop", "RobotTeleop"], amps: hubAmps(byChannel) };
}

/** A pair of files that starts `atSeconds` after START_MS. Events are `[seconds, text]`. Gives the .dslog's path. */
export function writePair(folder, atSeconds, records, events = []) {
  const stem = join(folder, new Date(START_MS + atSeconds * 1000).toISOString().slice(0, 19).replace(/\D/g, "_"));
  const files = {
    dslog: dslog(records),
    dsevents: dsevents(events.map(([seconds, text]) => [Math.round((atSeconds + seconds) * 1000), text])),
  };
  // The header's time is written as an event's is.
  const start = dsevents([[atSeconds * 1000, ""]]).subarray(HEADER_BYTES, HEADER_BYTES + 16);
  for (const [extension, bytes] of Object.entries(files)) {
    start.copy(bytes, 4);
    writeFileSync(`${stem}.${extension}`, bytes);
  }
  return `${stem}.dslog`;
}

/** As large as a real one: each match waits five minutes on the field, and its console is never quiet. */
export function writeStationEvent(folder, { matches, others }) {
  const chatter = (seconds) =>
    Array.from({ length: seconds * 3 }, (_, n) => {
      const text = `Joystick Button ${n % 7} on port 1 not available, check if controller is plugged in`;
      return [
        n / 3,
        reported("1.000", 0, 1, text, "Ds.report(Ds.java:1)") + printed("1.000", `Warning at Ds: ${text}`),
      ];
    });
  const play = lasting(160, (n) => driving({ 0: n % 60, 9: n % 70, 17: n % 50, 19: n % 64 }));
  for (let n = 0; n < matches; n++) {
    const events = [[0, named(`Qualification ${n + 1}`)], ...chatter(460)];
    writePair(folder, n * 3600, [...lasting(300, resting()), ...play, ...lasting(10, resting())], events);
  }
  for (let n = 0; n < others; n++) {
    const match = n % 2 === 0 ? [[0, named(`Qualification ${(n % matches) + 1}`)]] : [];
    writePair(folder, (n % matches) * 3600 + 500 + Math.floor(n / matches) * 200, lasting(140, resting()), [
      ...match,
      ...chatter(140),
    ]);
  }
}
