import type { Value } from "../decoders/contract.ts";
import { findValues } from "../export/choice.ts";
import { TOPIC_PREFIX } from "../live/recording-start.ts";
import type { LogRecording } from "../recording/log-recording.ts";
import type { Channel, Sample } from "./types.ts";

const SCHEMA_WAIT_MS = 1000;

/** Reads a growing recording's samples once each, a block at a time. */
export class LiveSamples {
  readonly #recording: LogRecording;
  readonly #patterns: string[];
  /** When each channel was first found to lack its schema. */
  readonly #lackingSince = new Map<Channel, number>();
  #position = 0;

  constructor(recording: LogRecording, patterns: string[]) {
    this.#recording = recording;
    this.#patterns = (patterns.length > 0 ? patterns : ["**"]).map((pattern) =>
      pattern.startsWith(TOPIC_PREFIX) ? pattern : TOPIC_PREFIX + pattern,
    );
  }

  get isBehind(): boolean {
    return this.#position < this.#recording.position;
  }

  /** A schema may arrive just after its first samples, which are given only once and so must wait for it. */
  get awaitsSchema(): boolean {
    const recording = this.#recording;
    const now = performance.now();
    const lacking = recording.channels.filter(
      (channel) => channel.count > 0 && recording.decoding(channel).schemaProblem,
    );
    for (const channel of lacking) this.#lackingSince.set(channel, this.#lackingSince.get(channel) ?? now);
    return lacking.some((channel) => now - (this.#lackingSince.get(channel) ?? now) < SCHEMA_WAIT_MS);
  }

  async read(): Promise<Sample[]> {
    const from = this.#position;
    const to = this.#recording.positionAfter(from);
    const samples: Sample[] = [];
    const targets = (await findValues(this.#recording, this.#patterns)).members.map(({ path, parts: [part] }) => {
      const push = (timeUs: number, value: Value): void => void samples.push({ path, timeUs, value });
      return { ...part, sink: { push, pushWhole: push } };
    });
    await this.#recording.stream(targets, { from, to });
    this.#position = to;
    return samples;
  }
}
