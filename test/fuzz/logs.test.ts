// Whole logs with a channel of each format, so that damage also reaches the engine's use of the decoders.
import fc from "fast-check";
import { expect, it } from "vitest";
import { signalsOf } from "../../src/analysis/query.ts";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { encodeLinkEvent, LINK_ENTRY } from "../../src/log/link-events.ts";
import { DEFAULT_DECODING } from "../../src/recording/decoding/decode-settings.ts";
import { LogRecording } from "../../src/recording/log-recording.ts";
import { coprocessorSchemas, coprocessorTopics } from "../../src/simulator/coprocessor-channels.ts";
import { ByteWriter, utf8 } from "../../src/simulator/encoders/byte-writer.ts";
import { fuzzing, mutationsOf, SLIP } from "../support/fuzz.ts";
import { memoryStore, recordsOf } from "../support/recordings.ts";

function wpilog() {
  const writer = new WpilogWriter("header");
  const link = writer.start(LINK_ENTRY, "json");
  for (const { name, type, payload } of coprocessorSchemas) writer.append(writer.start(name, type), 0, payload);
  const ids = coprocessorTopics.map(({ name, type }) => writer.start(name, type, '{"unit":"V"}'));
  for (const run of [1, 2]) {
    writer.append(
      link,
      run * 1e6,
      encodeLinkEvent({ event: "connected", address: "", offsetUs: 0, restarted: run > 1 }),
    );
    for (const [i, { payloadAt }] of coprocessorTopics.entries())
      writer.append(ids[i], run * 1e6 + i, payloadAt(run, run));
    writer.append(link, run * 1.4e6, encodeLinkEvent({ event: "asked", channels: ["/a"], prefixes: ["/Co"] }));
    writer.append(link, run * 1.5e6, encodeLinkEvent({ event: "lost", reason: "" }));
    writer.setMetadata(ids[0], "{}");
    writer.finish(ids[run]);
  }
  return writer.take();
}

function eventLog() {
  const writer = new ByteWriter(false);
  for (let i = 0; i < 8; i++) {
    const { name, payloadAt } = coprocessorTopics[i % 3];
    const data = payloadAt(i, i);
    writer
      .integer(0xeda1da01, 4)
      .integer(i, 8)
      .integer(i * 1000, 8);
    writer.integer(name.length, 4).integer(data.length, 4).bytes(utf8(name)).bytes(data);
  }
  return writer.finish();
}

const schemaFiles = coprocessorSchemas
  .slice(0, 2)
  .map(({ type, payload }) => ({ language: type.slice(0, 3), name: type, bytes: payload, origin: "file" }));

it.each([
  ["wpilog files", wpilog(), []],
  ["event logs", eventLog(), schemaFiles],
])("%s", async (_, log, schemas) => {
  const property = fc.asyncProperty(mutationsOf(log), async (bytes) => {
    const recording = new LogRecording("log", memoryStore(bytes), false, { ...DEFAULT_DECODING, schemas });
    const refusal = await recording.catchUp().catch((error) => error);
    if (refusal instanceof Error) return void expect(refusal.message).toMatch(/^Cannot open log: it /);
    expect(await recordsOf(recording)).toHaveLength(recording.records);
    const paths = (await recording.catalog.expand("**")).map(({ path }) => path);
    const errors = (await signalsOf(recording, paths)).filter((signal) => signal instanceof Error);
    expect([...errors, ...recording.warnings].map(({ message }) => message).join("\n")).not.toMatch(SLIP);
  });
  await fc.assert(property, fuzzing(100));
});
