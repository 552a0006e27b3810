// The records of a .dsevents: a time, a length and text.
import type { TranscodeJob } from "../../contract.ts";
import { cutMessage, damageMessage, type FileWindow, PIECE_BYTES } from "../../transcode/file-window.ts";
import type { WpilogWriter } from "../../wpilog/writer.ts";
import { HEADER_BYTES, isBelievable, readUnixUs } from "../header.ts";
import { messagesOf } from "./messages.ts";

const FIXED_BYTES = 20;
const LONGEST_TEXT = 16 << 20;

/** Numbered as in WPILib's MatchType, from 1. */
const MATCH_TYPES = ["Practice", "Qualification", "Elimination"];
export const MATCH = /^FMS Connected:\s*(Practice|Qualification|Elimination) - (\d{1,9}):(\d{1,9})/;
export const EVENT_NAME = /^Info FMS Event Name: (.+)/;

const utf8 = new TextDecoder();

/** The length of the text of the record at a position, or -1 if none starts there. */
function textLengthAt(window: FileWindow, position: number): number {
  const at = window.reach(position, FIXED_BYTES);
  if (at < 0 || !isBelievable(readUnixUs(window.view, at))) return -1;
  const length = window.view.getUint32(at + 16);
  return length <= LONGEST_TEXT && position + FIXED_BYTES + length <= window.size ? length : -1;
}

class EventSignals {
  readonly #writer: WpilogWriter;
  readonly #console: number;
  #codes?: number;
  #hasMatch = false;
  #hasEventName = false;

  constructor(writer: WpilogWriter) {
    this.#writer = writer;
    this.#console = writer.start("/DSEvents", "string");
  }

  write(record: string, timeUs: number): void {
    for (const { text, code } of messagesOf(record)) {
      this.#writer.appendText(this.#console, timeUs, text);
      if (code === undefined) {
        this.#noteMatch(text, timeUs);
      } else if (Number.isSafeInteger(code)) {
        this.#codes ??= this.#writer.start("/DSLog/ReportCode", "int64");
        this.#writer.appendInteger(this.#codes, timeUs, code);
      }
    }
  }

  /** A file belongs to the first match that it names: the field may go on to announce the next. */
  #noteMatch(text: string, timeUs: number): void {
    const writer = this.#writer;
    const match = this.#hasMatch ? null : MATCH.exec(text);
    if (match) {
      const numbers = { MatchType: MATCH_TYPES.indexOf(match[1]) + 1, MatchNumber: match[2], ReplayNumber: match[3] };
      for (const [name, number] of Object.entries(numbers))
        writer.appendInteger(writer.start(`/DSLog/Match/${name}`, "int64"), timeUs, Number(number));
      this.#hasMatch = true;
    }
    const event = this.#hasEventName ? null : EVENT_NAME.exec(text);
    if (event) {
      writer.appendText(writer.start("/DSLog/Match/EventName", "string"), timeUs, event[1]);
      this.#hasEventName = true;
    }
  }
}

/** Each record's time and text. */
export function* eventsIn(
  window: FileWindow,
  warn: TranscodeJob["warn"],
): Generator<{ unixUs: number; bytes: Uint8Array }> {
  for (let position = HEADER_BYTES; position < window.size; ) {
    const length = textLengthAt(window, position);
    if (length < 0) {
      const next = window.search(position + 1, (candidate) => textLengthAt(window, candidate) >= 0);
      if (next === window.size) warn("cut", cutMessage("The .dsevents", position));
      else warn("damaged", damageMessage("The .dsevents", position, next));
      position = next;
      continue;
    }
    const at = window.reach(position, FIXED_BYTES + length);
    yield {
      unixUs: readUnixUs(window.view, at),
      bytes: window.bytes.subarray(at + FIXED_BYTES, at + FIXED_BYTES + length),
    };
    position += FIXED_BYTES + length;
  }
}

export function* writeEvents(
  window: FileWindow,
  startUs: number,
  writer: WpilogWriter,
  job: TranscodeJob,
): Generator<Uint8Array> {
  const signals = new EventSignals(writer);
  for (const { unixUs, bytes } of eventsIn(window, job.warn)) {
    const timeUs = unixUs - startUs;
    // The first events may be stamped a moment before the header.
    signals.write(utf8.decode(bytes), timeUs < 0 && timeUs > -1e6 ? 0 : timeUs);
    if (writer.pending >= PIECE_BYTES) yield writer.take();
  }
}
