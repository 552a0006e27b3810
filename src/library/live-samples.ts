import { findValues } from "../export/choice.ts";
import { TOPIC_PREFIX } from "../live/recording-start.ts";
import type { Channel } from "../log/channel.ts";
import type { ChannelDecoding } from "../recording/decoding/channel-decoding.ts";
import type { Member } from "../recording/members/catalog.ts";
import { memberValue } from "../recording/members/shapes.ts";
import { readValues } from "../recording/read/read-samples.ts";
import type { Recording } from "../recording/recording.ts";
import type { Sample } from "./types.ts";

const SCHEMA_WAIT_MS = 1000;

/** Reads a growing recording's samples once each, a block at a time. */
export class LiveSamples {
  readonly #recording: Recording;
  readonly #patterns: string[];
  /** When each channel was first found to lack its schema. */
  readonly #lackingSince = new Map<Channel, number>();
  #position = 0;

  constructor(recording: Recording, patterns: string[]) {
    this.#recording = recording;
    this.#patterns = (patterns.length > 0 ? patterns : ["**"]).map((pattern) =>
      pattern.startsWith(TOPIC_PREFIX) ? pattern : TOPIC_PREFIX + pattern,
    );
  }

  get isBehind(): boolean {
    return this.#position < this.#recording.log.indexedTo;
  }

  /** A schema may arrive just after its first samples, which are given only once and so must wait for it. */
  get awaitsSchema(): boolean {
    const { channels, catalog } = this.#recording;
    const now = performance.now();
    const lacking = channels.filter((channel) => channel.count > 0 && catalog.decoding(channel).schemaProblem);
    for (const channel of lacking) this.#lackingSince.set(channel, this.#lackingSince.get(channel) ?? now);
    return lacking.some((channel) => now - (this.#lackingSince.get(channel) ?? now) < SCHEMA_WAIT_MS);
  }

  async read(): Promise<Sample[]> {
    const { log } = this.#recording;
    const from = this.#position;
    const to = log.index.blocks.find(({ start, end }) => end > from && end > start)?.end ?? log.indexedTo;
    const members = new Map<ChannelDecoding, Member[]>();
    for (const member of (await findValues(this.#recording, this.#patterns)).members) {
      const { decoding } = member.parts[0];
      members.set(decoding, [...(members.get(decoding) ?? []), member]);
    }
    const samples: Sample[] = [];
    await readValues(
      log,
      [...members.keys()],
      (decoding, timeUs, root) => {
        for (const { path, parts } of members.get(decoding) ?? []) {
          const value = memberValue(root, parts[0].names);
          if (value !== undefined) samples.push({ path, timeUs, value });
        }
      },
      { from, to },
    );
    this.#position = to;
    return samples;
  }
}
