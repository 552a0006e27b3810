import type { ChannelDecoder, Value } from "../../decoders/contract.ts";
import { messageOf } from "../../decoders/errors.ts";
import type { Block } from "../../log/block.ts";
import { positionOf } from "../../log/chunks.ts";
import type { IndexedLog } from "../../log/indexed-log.ts";
import { Pacer } from "../../platform/pacer.ts";
import { countUpTo } from "../../platform/search.ts";
import type { ChannelDecoding } from "../decoding/channel-decoding.ts";
import { isFramed } from "../decoding/channel-decoding.ts";

/** A jump into a channel with state replays at most this many payloads. */
const PAYLOADS_PER_CHECKPOINT = 256;
/** A channel that is a little out of order is replayed over the same few blocks again and again. */
const KEPT_BLOCKS = 8;

/** Takes each value of a payload, or why one could not be had. */
export type Receiver = (value: Value | Error) => void;

const ignore: Receiver = () => {};
const asError = (thrown: unknown): Error => new Error(messageOf(thrown));

/**
 * Decodes one channel's payloads, each by the schemas at its position. A decoder with state must be given every payload
 * in file order, or else be brought to the next one by `seek`.
 */
export class PayloadDecoder {
  readonly hasState: boolean;
  readonly #log: IndexedLog;
  readonly #decoding: ChannelDecoding;
  #decoder: ChannelDecoder | Error = new Error("no sample has been read");
  /** The positions to which the decoder that `at` last gave applies as it is. */
  validFrom = 0;
  validTo = -1;
  #epochEnd = -1;
  /** With state: every payload before this position has been decoded. */
  #reached = 0;
  #saved?: { state: unknown };
  #sinceCheckpoint = 0;
  #blocks?: Map<Block, { position: number; payload: Uint8Array }[]>;

  constructor(log: IndexedLog, decoding: ChannelDecoding) {
    this.#log = log;
    this.#decoding = decoding;
    this.hasState = decoding.hasState;
  }

  at(position: number): ChannelDecoder | Error {
    if (position >= this.validTo || position < this.validFrom) this.#moveTo(position);
    return this.#decoder;
  }

  decode(payload: Uint8Array, position: number, receive: Receiver): void {
    const decoder = this.at(position);
    this.#reached = position + 1;
    if (decoder instanceof Error) {
      // A channel that cannot be decoded at all still has its bytes.
      receive(this.#decoding.shape.kind === "bytes" ? payload.slice() : decoder);
      return;
    }
    if (decoder.state && ++this.#sinceCheckpoint > PAYLOADS_PER_CHECKPOINT) {
      const { positions, states } = this.#decoding.checkpoints;
      if (position > (positions.at(-1) ?? 0)) states[positions.push(position) - 1] = decoder.state.save();
      this.#sinceCheckpoint = 0;
    }
    if (!isFramed(decoder)) receive(decodeOne(decoder, payload));
    else
      for (const frame of framesOf(decoder, payload))
        receive(frame instanceof Error ? frame : decodeOne(decoder, frame));
  }

  /** For a payload whose value nobody wants, but on which later ones depend. */
  passOver(payload: Uint8Array, position: number): void {
    this.decode(payload, position, ignore);
  }

  /** Brings the state up to just before a position, yielding after each block. */
  *replay(to: number): Generator<void> {
    if (!this.hasState) return;
    const { channel, checkpoints } = this.#decoding;
    const nearest = countUpTo(checkpoints.positions, to) - 1;
    if (this.#reached > to || checkpoints.positions[nearest] > this.#reached) {
      this.#reached = checkpoints.positions[nearest] ?? 0;
      this.#saved = nearest < 0 ? undefined : { state: checkpoints.states[nearest] };
      this.validTo = this.#epochEnd = -1;
    }
    for (const block of this.#log.blocksWith([channel], this.#reached, to)) {
      for (const { position, payload } of this.#recordsIn(block)) {
        if (position >= this.#reached && position < to) this.passOver(payload, position);
      }
      yield;
    }
  }

  async seek(to: number): Promise<void> {
    const pacer = new Pacer();
    for (const _ of this.replay(to)) if (pacer.isDue) await pacer.pause();
  }

  #recordsIn(block: Block): { position: number; payload: Uint8Array }[] {
    if (!this.#blocks || this.#blocks.size > KEPT_BLOCKS) this.#blocks = new Map();
    const known = this.#blocks.get(block);
    if (known) return known;
    const records: { position: number; payload: Uint8Array }[] = [];
    this.#log.blockReader([this.#decoding.channel])(block, (_, __, chunk, start, size) => {
      records.push({ position: positionOf(chunk, start), payload: chunk.bytes.slice(start, start + size) });
    });
    this.#blocks.set(block, records);
    return records;
  }

  #moveTo(position: number): void {
    const epoch = this.#decoding.epochAt(position);
    if (!this.hasState) {
      [this.#decoder, this.validFrom, this.validTo] = [epoch.decoder, epoch.from, epoch.to];
      return;
    }
    const breaks = this.#log.link.breaks(this.#decoding.channel.name);
    const hasRestarted = breaks.some(
      (one) => one.restarted && one.position >= this.#reached && one.position <= position,
    );
    const isFresh = position >= this.#epochEnd || hasRestarted;
    if (isFresh) this.#decoder = this.#decoding.open(position);
    const state = this.#decoder instanceof Error ? undefined : this.#decoder.state;
    if (this.#saved) state?.restore(this.#saved.state);
    else if (!isFresh) state?.interrupt();
    this.#saved = undefined;
    this.#epochEnd = epoch.to;
    this.validTo = Math.min(epoch.to, breaks.find((one) => one.position > position)?.position ?? Infinity);
  }
}

function decodeOne(decoder: ChannelDecoder, message: Uint8Array): Value | Error {
  try {
    return decoder.decode(message);
  } catch (error) {
    return asError(error);
  }
}

function framesOf(decoder: ChannelDecoder, payload: Uint8Array): (Uint8Array | Error)[] {
  try {
    return decoder.frames?.(payload) ?? [];
  } catch (error) {
    return [asError(error)];
  }
}
