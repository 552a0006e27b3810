import { WpilogWriter } from "../formats/wpilog/writer.ts";
import { LINK_ENTRY } from "../log/link-events.ts";

export { TOPIC_PREFIX } from "../log/link-events.ts";

export const LINK_ID = 1;

/** A writer that holds the first bytes of every recording. */
export function recordingWriter(): WpilogWriter {
  const writer = new WpilogWriter("Pitscope");
  writer.start(LINK_ENTRY, "json", '{"source":"Pitscope"}', 0, LINK_ID);
  return writer;
}
