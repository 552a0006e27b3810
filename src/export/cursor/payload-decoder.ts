import type { ChannelDecoder, FixedLayout, Value } from "../../decoders/contract.ts";
import { messageOf } from "../../decoders/errors.ts";
import type { IndexedLog } from "../../log/indexed-log.ts";
import type { ChannelDecoding, Epoch } from "../../recording/decoding/channel-decoding.ts";
import { Replayer } from "./replayer.ts";

/** Decodes one channel's payloads in any order, each by the schemas and state at its position. */
export class PayloadDecoder {
  readonly decoding: ChannelDecoding;
  readonly #replayer: Replayer | undefined;
  #epoch: Epoch;
  #goodSize = -1;

  /** By channel number. */
  static all(log: IndexedLog, decodings: readonly ChannelDecoding[]): Map<number, PayloadDecoder> {
    const stateful = decodings.filter(({ hasState }) => hasState).map(({ channel }) => channel);
    const replayer = stateful.length > 0 ? new Replayer(log, stateful) : undefined;
    return new Map(
      decodings.map((decoding) => [
        decoding.channel.number,
        new PayloadDecoder(decoding, decoding.hasState ? replayer : undefined),
      ]),
    );
  }

  constructor(decoding: ChannelDecoding, replayer?: Replayer) {
    this.decoding = decoding;
    this.#replayer = replayer;
    this.#epoch = decoding.epochs[0];
  }

  at(position: number): ChannelDecoder | Error {
    if (position < this.#epoch.from || position >= this.#epoch.to) {
      this.#epoch = this.decoding.epochAt(position);
      this.#goodSize = -1;
    }
    return this.#epoch.decoder;
  }

  /** The layout by which a payload's members can be read in place, if it has one and fits it. */
  layoutFor(position: number, size: number): FixedLayout | undefined {
    const decoder = this.at(position);
    if (this.#replayer || decoder instanceof Error || !decoder.fixed) return undefined;
    if (size !== this.#goodSize && decoder.fixed.refuse(size)) return undefined;
    this.#goodSize = size;
    return decoder.fixed;
  }

  /** Nothing for a payload that cannot be decoded; the channel then says why. */
  decode(timeUs: number, position: number, view: DataView, start: number, size: number): Value | undefined {
    if (this.#replayer) return this.#replayer.valueAt(this.decoding, position);
    const decoder = this.at(position);
    // A copy, since a plug-in's value may hold on to its payload, and a table to the value.
    const payload = new Uint8Array(view.buffer, view.byteOffset + start, size).slice();
    if (decoder instanceof Error) return this.decoding.shape.kind === "bytes" ? payload : undefined;
    try {
      return decoder.decode(payload);
    } catch (error) {
      this.decoding.noteFailure(position, timeUs, messageOf(error));
      return undefined;
    }
  }
}
