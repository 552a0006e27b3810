import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { scratchFile } from "../support/scratch.ts";

/** Each channel is [name, type, payloads], with a payload every 20 ms. */
export function logOf(...channels) {
  const writer = new WpilogWriter();
  for (const [name, type, payloads] of channels) {
    const entry = writer.start(name, type);
    for (const [index, payload] of payloads.entries()) writer.append(entry, index * 20_000, payload);
  }
  return scratchFile("test.wpilog", writer.take());
}
