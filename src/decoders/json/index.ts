import type { Decoder, Trace, Value } from "../contract.ts";
import { MAX_DEPTH, MAX_VALUES } from "../limits.ts";
import { PayloadReader } from "../reading/payload-reader.ts";
import { decodeText } from "../values.ts";
import { readJson } from "./reader.ts";

/** An integer of this many digits may be beyond 2^53. */
const INEXACT_DIGITS = 16;

/** Whether `JSON.parse` would keep every integer exact and stay within the limits. */
function suitsNativeParser(payload: Uint8Array): boolean {
  if (payload.length > MAX_VALUES) return false;
  let depth = 0;
  let digits = 0;
  for (let at = 0; at < payload.length; at++) {
    const byte = payload[at];
    if (byte >= 0x30 && byte <= 0x39) {
      if (++digits === INEXACT_DIGITS) return false;
      continue;
    }
    digits = byte === 0x2e ? -MAX_VALUES : 0; // The digits of a fraction do not count.
    if (byte === 0x22) {
      for (at++; at < payload.length && payload[at] !== 0x22; at++) if (payload[at] === 0x5c) at++;
    } else if ((byte | 0x20) === 0x7b && ++depth > MAX_DEPTH) return false;
    else if ((byte | 0x20) === 0x7d) depth--;
  }
  return true;
}

function decode(payload: Uint8Array, trace?: Trace): Value {
  if (!trace && suitsNativeParser(payload)) {
    try {
      return JSON.parse(decodeText(payload));
    } catch {
      // Our own reader takes NaN and Infinity, and names the member in its errors.
    }
  }
  return readJson(new PayloadReader(payload, true, trace));
}

export const jsonDecoder: Decoder = {
  name: "json",
  accepts: (type) => type === "json",
  // Robots publish an empty string until they have something to say, which is no fault of the log's.
  open: ({ view }) => ({
    decode: (payload, trace) => (payload.length === 0 && view === "signals" ? null : decode(payload, trace)),
  }),
  suggestTypes: () => ["json"],
};
