import type { Channel } from "../../../log/channel.ts";
import { positionOf } from "../../../log/chunks.ts";
import { LINK_ENTRY } from "../../../log/link-events.ts";
import { samplesAt } from "../../../log/sample-at.ts";
import { schemaOfChannel } from "../../../log/schema-history.ts";
import { spanTest } from "../../cursor/samples.ts";
import type { ExportTask } from "../../task.ts";

/** Which of a source's records go into a trimmed log. */
export interface Trim {
  channels: Channel[];
  keeps(channel: number, timeUs: number, position: number): boolean;
}

export async function planTrim(task: ExportTask, schemaChannels: readonly Channel[]): Promise<Trim> {
  const { recording, request, choice, spans } = task;
  const { log, catalog } = recording;
  const includes = spanTest(spans);
  const channels = [...new Set([...choice.channels, ...schemaChannels, ...log.index.named(LINK_ENTRY)])];

  const held = new Set<number>();
  for (const { fromUs } of request.hold ? spans : []) {
    for (const { position } of (await samplesAt(log, choice.channels, fromUs)).values()) held.add(position);
    if (task.isPauseDue()) await task.pause(0);
  }

  /** By channel: every record up to this position is kept, whatever its time. */
  const keptTo = new Float64Array(recording.channels.length);
  // Schemas are stamped 0, and the link's records tell which of them applies where.
  for (const { name, number } of channels) if (name === LINK_ENTRY || schemaOfChannel(name)) keptTo[number] = Infinity;
  const stateful = choice.channels.filter((channel) => catalog.decoding(channel).hasState);
  await log.scan(stateful, (channel, timeUs, chunk, start) => {
    const position = positionOf(chunk, start);
    if (includes(timeUs) || held.has(position)) keptTo[channel] = Math.max(keptTo[channel], position);
  });

  return {
    channels,
    keeps: (channel, timeUs, position) =>
      includes(timeUs) || position <= keptTo[channel] || (held.size > 0 && held.has(position)),
  };
}
