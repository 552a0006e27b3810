// Five short matches: two with a brownout, one with a longer loss of contact, and two with no error.
import { away, driving, hubAmps, lasting, named, resting, writePair } from "../formats/support/made-event.mjs";
import { reported } from "../formats/support/made-logs.mjs";
import { scratchFolder } from "../support/scratch.ts";

export const MARKUP = `<img src="http://127.0.0.1:1/x" onerror="document.title='ran'"></p><script>document.title='ran'</script>`;

const brownout = (seconds) =>
  lasting(seconds, { volts: 6.5, status: ["DSDisabled", "Brownout"], amps: hubAmps({ 9: 125, 0: 75 }) });

export function writeMatch(folder, number, { restVolts = 12.5, trouble = [], events = [] } = {}) {
  const play = lasting(2, (n) => driving({ 0: (n % 2) * 100 }, restVolts));
  const records = [...lasting(3, resting(restVolts)), ...play, ...trouble, ...play, ...lasting(1, resting())];
  return writePair(folder, number * 3600, records, [[0, named(`Qualification ${number}`)], ...events]);
}

export function troubledEvent() {
  const folder = scratchFolder();
  writeMatch(folder, 1, { trouble: brownout(0.2) });
  writeMatch(folder, 2, { trouble: brownout(1.5), restVolts: 11.75 });
  writeMatch(folder, 3, { trouble: lasting(3, { ...away, amps: hubAmps({ 0: 100 }) }) });
  writeMatch(folder, 4, { events: [[4, reported("4.000", 1, 1, `Unhandled exception: ${MARKUP}`, "Arm.java:1")]] });
  writeMatch(folder, 5, { restVolts: 12.75 });
  return folder;
}
