import { onTestFinished } from "vitest";
import { signalOf } from "../../src/analysis/query.ts";
import { encodePayload } from "../../src/formats/wpilog/payloads.ts";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { IndexedLog } from "../../src/log/indexed-log.ts";
import { encodeLinkEvent, LINK_ENTRY } from "../../src/log/link-events.ts";
import { LogRecording } from "../../src/recording/log-recording.ts";

export function memoryStore(bytes = new Uint8Array(0)) {
  return {
    bytes,
    get size() {
      return this.bytes.length;
    },
    read(into, position) {
      into.set(this.bytes.subarray(position, position + into.length));
      return true;
    },
    close() {},
  };
}

export async function openBytes(bytes) {
  const recording = new LogRecording("test.wpilog", memoryStore(bytes), false);
  await recording.catchUp();
  return recording;
}

/** The undecoded log, which a recording keeps to itself. */
export function indexBytes(bytes) {
  const log = new IndexedLog("test", memoryStore(bytes), false, () => undefined);
  while (log.indexMore());
  return log;
}

/** Each record's channel and time, in file order. */
export async function recordsOf(recording) {
  const records = [];
  const targetOf = (channel) => ({
    channel,
    onSample: (timeUs) => records.push({ name: channel.name, type: channel.type, timeUs }),
  });
  await recording.stream(recording.channels.map(targetOf));
  return records;
}

export async function openFile(path, options) {
  const recording = await LogRecording.open(path, options);
  onTestFinished(() => recording.close());
  return recording;
}

/** A live recording that the test itself appends to; `flush` hands over what was put. Times are seconds. */
export function growingLog() {
  const writer = new WpilogWriter();
  const store = memoryStore();
  const recording = new LogRecording("robot", store, true);
  const ids = new Map();
  const put = (name, type, seconds, value) => {
    if (!ids.has(name + type)) ids.set(name + type, writer.start(name, type));
    writer.append(ids.get(name + type), Math.round(seconds * 1e6), encodePayload(type, value));
  };
  return {
    recording,
    put,
    schema: (name, text) => put(`NT:/.schema/struct:${name}`, "structschema", 0, text),
    link: (seconds, event) => put(LINK_ENTRY, "json", seconds, encodeLinkEvent({ address: "", offsetUs: 0, ...event })),
    async flush() {
      store.bytes = Buffer.concat([store.bytes, writer.take()]);
      await recording.catchUp();
    },
  };
}

/** `[seconds, value]` for each sample of a path or formula. */
export async function samplesOf(recording, path) {
  const signal = await signalOf(recording, path);
  return Array.from({ length: signal.length }, (_, i) => [signal.times[i] / 1e6, signal.valueAt(i)]);
}

export const valuesOf = async (recording, path) => (await samplesOf(recording, path)).map(([, value]) => value);

export const warningsOf = (recording) => recording.warnings.map(({ message }) => message).join("\n");
