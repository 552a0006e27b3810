// The records of a .dslog: one for each 20 ms, of 14 bytes and a power block.
import type { TranscodeJob } from "../../contract.ts";
import { cutMessage, damageMessage, type FileWindow, PIECE_BYTES } from "../../transcode/file-window.ts";
import type { WpilogWriter } from "../../wpilog/writer.ts";
import { HEADER_BYTES, SAMPLES_OPTION } from "../header.ts";
import { POWER_BOARDS } from "./power.ts";
import { DriverStationSignals } from "./signals.ts";

const PERIOD_US = 20_000;
const FIXED_BYTES = 14;
/** A longer power block is no unknown board, but damage. */
const LONGEST_BLOCK = 128;
const CONVINCING_RECORDS = 4;
/** Records are counted and events are timed, so the last event may seem this much later than the last record. */
const EVENTS_LAG_US = 5e6;

const [CUT, DAMAGED] = [-1, -2];

/** The length of the record at a position, or what is wrong with it. */
function lengthAt(window: FileWindow, position: number): number {
  const at = window.reach(position, FIXED_BYTES);
  if (at < 0) return CUT;
  const block = window.view.getUint32(at + 10);
  // A status of 0 would be every mode at once and a brownout: it is zero fill.
  if (block > LONGEST_BLOCK || window.bytes[at + 5] === 0) return DAMAGED;
  return position + FIXED_BYTES + block > window.size ? CUT : FIXED_BYTES + block;
}

/** Whether like records, of a known board or none, follow each other from here. */
function startsRecords(window: FileWindow, position: number): boolean {
  const length = lengthAt(window, position);
  if (length !== FIXED_BYTES && !POWER_BOARDS.has(length - FIXED_BYTES)) return false;
  for (let count = 1; count < CONVINCING_RECORDS; count++) {
    const next = position + count * length;
    if (next === window.size) return count > 1 || length > FIXED_BYTES;
    if (lengthAt(window, next) !== length) return false;
  }
  return true;
}

/** How long the records last, as far as they are whole. */
export function lengthOfRecordsUs(window: FileWindow): number {
  let [position, count] = [HEADER_BYTES, 0];
  for (let length = lengthAt(window, position); length > 0; length = lengthAt(window, position)) {
    position += length;
    count++;
  }
  return count * PERIOD_US;
}

export function* writeRecords(
  window: FileWindow,
  lastEventUs: number,
  writer: WpilogWriter,
  job: TranscodeJob,
): Generator<Uint8Array> {
  const signals = new DriverStationSignals(writer, job.options[SAMPLES_OPTION] !== "changes");
  let [position, timeUs, lastLength] = [HEADER_BYTES, 0, 0];
  while (position < window.size) {
    const length = lengthAt(window, position);
    if (length === CUT) {
      job.warn("cut", cutMessage("The .dslog", position));
      break;
    }
    // Damage can also pass for a change of board, so one is believed only if a record follows it.
    const isNewLength = lastLength > 0 && length > 0 && length !== lastLength;
    if (length === DAMAGED || (isNewLength && lengthAt(window, position + length) === DAMAGED)) {
      const next = window.search(position + 1, (candidate) => startsRecords(window, candidate));
      // Records have no time of their own, so those that were lost are counted by their bytes.
      const lost = (next - position) / (lastLength || lengthAt(window, next));
      const doubt = next < window.size && !Number.isInteger(lost) ? ". Later times may be off" : "";
      job.warn("damaged", damageMessage("The .dslog", position, next) + doubt);
      signals.interrupt(timeUs);
      timeUs += Math.round(lost) * PERIOD_US;
      [position, lastLength] = [next, 0];
      continue;
    }
    const at = window.reach(position, length);
    signals.write(window.view, at, timeUs);
    signals.writeCurrents(window.view, at + FIXED_BYTES, length - FIXED_BYTES, timeUs);
    position += length;
    timeUs += PERIOD_US;
    lastLength = length;
    if (writer.pending < PIECE_BYTES) continue;
    job.progress(position / window.size);
    yield writer.take();
  }
  // The last record says nothing of the time that the events go on for.
  if (lastEventUs > timeUs + EVENTS_LAG_US) signals.interrupt(timeUs);
}
