import { expect, it, vi } from "vitest";
import { signalOf } from "../../src/analysis/query.ts";
import { PayloadDecoder } from "../../src/recording/read/payload-decoder.ts";
import { logOf } from "../decoders/logs.ts";
import { openFile } from "../support/recordings.ts";

const VALUES = [
  '{"a":1}',
  '{"a":"x","b":2}',
  "{}",
  "not json",
  '{"a":true,"b":-0.0}',
  '{"a":12345678901234567890}',
  '{"a":[1]}',
];

it.each(["/j/a", "/j/b"])("%s is decoded once when it is expected, and reads as when it is not", async (path) => {
  const log = logOf(["/j", "json", VALUES.map((text) => Buffer.from(text))]);
  const decode = vi.spyOn(PayloadDecoder.prototype, "decode").mockClear();
  const read = async (expected) => {
    const recording = await openFile(log, { expected });
    const signal = await signalOf(recording, path);
    return [{ ...signal }, recording.decoding(recording.channels[0]).problem];
  };
  const taped = await read([path]);
  expect(decode).toHaveBeenCalledTimes(VALUES.length);
  expect(await read([])).toEqual(taped);
  expect(decode).toHaveBeenCalledTimes(3 * VALUES.length);
});
