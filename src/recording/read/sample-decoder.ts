import type { ChannelDecoder, Trace, Value } from "../../decoders/contract.ts";
import { messageOf } from "../../decoders/errors.ts";
import type { IndexedLog } from "../../log/indexed-log.ts";
import type { ChannelDecoding, Checkpoint } from "../decoding/channel-decoding.ts";

/** A jump into a channel with state replays at most this many samples, and the rest of a block. */
const SAMPLES_PER_CHECKPOINT = 256;

/** Decodes one channel's samples in file order, through changes of schema, gaps and restarts. */
export class SampleDecoder {
  readonly decoding: ChannelDecoding;
  readonly hasState: boolean;
  /** Where reading must begin so that samples from the wanted position on are right. */
  readonly resumeAt: number;
  readonly #log: IndexedLog;
  #decoder: ChannelDecoder | Error = new Error("no sample has been read");
  #epochEnd = -1;
  #validTo = -1;
  #run = -1;
  #restore?: Checkpoint;
  #sinceCheckpoint = 0;

  constructor(log: IndexedLog, decoding: ChannelDecoding, from = 0) {
    this.#log = log;
    this.decoding = decoding;
    this.hasState = decoding.hasState;
    this.#restore = decoding.checkpoints.findLast(({ position }) => position <= from);
    this.resumeAt = !this.hasState ? from : (this.#restore?.position ?? 0);
  }

  /** The decoder for the payload at a position, which must not be before the last one. */
  at(position: number): ChannelDecoder | Error {
    if (position >= this.#validTo) this.#advance(position);
    return this.#decoder;
  }

  /** Throws why the payload cannot be decoded. */
  decodeOrThrow(payload: Uint8Array, position: number, trace?: Trace): Value {
    const decoder = this.at(position);
    if (decoder instanceof Error) throw decoder;
    if (decoder.state && ++this.#sinceCheckpoint > SAMPLES_PER_CHECKPOINT) {
      const { checkpoints } = this.decoding;
      if (position > (checkpoints.at(-1)?.position ?? 0)) checkpoints.push({ position, state: decoder.state.save() });
      this.#sinceCheckpoint = 0;
    }
    return decoder.decode(payload, trace);
  }

  /** Nothing for a payload that cannot be decoded; the channel then says why. */
  decode(payload: Uint8Array, position: number, timeUs: number): Value | undefined {
    if (this.at(position) instanceof Error) {
      return this.decoding.shape.kind === "bytes" ? new Uint8Array(payload) : undefined;
    }
    try {
      return this.decodeOrThrow(payload, position);
    } catch (error) {
      this.decoding.noteFailure(position, timeUs, messageOf(error));
      return undefined;
    }
  }

  #advance(position: number): void {
    const epoch = this.decoding.epochAt(position);
    if (!this.hasState) {
      this.#decoder = epoch.decoder;
      this.#validTo = epoch.to;
      return;
    }
    const { runs } = this.#log.link;
    const run = runs.findLastIndex((candidate) => candidate.position <= position);
    const hasRestarted = runs.slice(this.#run + 1, run + 1).some((passed) => passed.restarted);
    if (position >= this.#epochEnd || hasRestarted) this.#decoder = this.decoding.open(position);
    const state = this.#decoder instanceof Error ? undefined : this.#decoder.state;
    if (this.#restore) state?.restore(this.#restore.state);
    else if (position < this.#epochEnd && !hasRestarted) state?.interrupt();
    this.#restore = undefined;
    this.#run = run;
    this.#epochEnd = epoch.to;
    this.#validTo = Math.min(epoch.to, runs[run + 1]?.position ?? Infinity);
  }
}
