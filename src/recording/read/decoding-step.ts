// The one step from a record's bytes to samples. Every way of reading ends here.

import type { ChannelDecoder, FixedLayout, FixedMember, Leaf, Value } from "../../decoders/contract.ts";
import type { IndexedLog } from "../../log/indexed-log.ts";
import type { ChannelDecoding } from "../decoding/channel-decoding.ts";
import { isFramed } from "../decoding/channel-decoding.ts";
import { isLeaf, LENGTH, memberValue } from "../members/shapes.ts";
import type { Channel } from "../recording.ts";
import { PayloadDecoder } from "./payload-decoder.ts";

/** Takes a member straight from a payload of a fixed layout. False when it must be decoded after all. */
export type InPlace = (timeUs: number, view: DataView, start: number, size: number) => boolean;

/** Where one member's samples go. Bytes are only valid during the call. */
export interface Sink {
  push(timeUs: number, value: Leaf, by?: ChannelDecoder): void;
  /** For records, lists and null. Without it, they count as absent. */
  pushWhole?(timeUs: number, value: Value, by: ChannelDecoder): void;
  /** A sample does not have the member, as when an array has shrunk; or it cannot be decoded, and this is why. */
  absent?(timeUs: number, why?: Error): void;
  /** A quicker way than `pushWhole`. */
  inPlace?(decoder: ChannelDecoder): InPlace | undefined;
  /** It needs only the first sample, and those in which the member turns NaN or back. Others may be passed over. */
  readonly watchesNan?: boolean;
}

export interface MemberTarget {
  channel: Channel;
  /** The steps from the channel's value down to the member. */
  names: readonly string[];
  sink: Sink;
}

/** Is told of each of a channel's samples before its members' sinks are. Alone, it has nothing decoded. */
export interface TimeTarget {
  channel: Channel;
  onSample: (timeUs: number) => void;
}

export type Target = MemberTarget | TimeTarget;

export class DecodingStep {
  readonly decoding: ChannelDecoding;
  readonly payloads: PayloadDecoder;
  #onSample?: TimeTarget["onSample"];
  readonly #targets: MemberTarget[] = [];
  readonly #sinks: Sink[] = [];
  #decoder?: ChannelDecoder | Error;
  #layout?: FixedLayout;
  #members: (FixedMember | undefined)[] = [];
  /** Present when some target is no leaf at a fixed offset. */
  #inPlace?: (InPlace | undefined)[];
  #goodSize = -1;
  #validFrom = 0;
  #validTo = 0;
  #timeUs = 0;
  #position = 0;
  #failures = 0;

  constructor(log: IndexedLog, decoding: ChannelDecoding) {
    this.decoding = decoding;
    this.payloads = new PayloadDecoder(log, decoding);
  }

  get isDecoding(): boolean {
    return this.#sinks.length > 0;
  }

  /** Whether its sinks only watch for NaN, in doubles that lie back to back from the start of every payload. */
  get mayBeSieved(): boolean {
    if (this.#onSample || !this.#sinks.every(({ watchesNan }) => watchesNan)) return false;
    const { epochs, mayHaveBadSizes } = this.decoding;
    if (epochs.length > 1 || mayHaveBadSizes) return false;
    this.#compile(epochs[0].decoder);
    return (
      this.#layout !== undefined && this.#members.every((member) => member?.plain === "double" && member.end % 8 === 0)
    );
  }

  add(target: Target): void {
    if ("sink" in target) {
      this.#sinks[this.#targets.push(target) - 1] = target.sink;
      return;
    }
    const [before, { onSample }] = [this.#onSample, target];
    this.#onSample = before ? (timeUs) => void [before(timeUs), onSample(timeUs)] : onSample;
  }

  /** The payload is `size` bytes at `start` in the view. */
  take(timeUs: number, position: number, view: DataView, start: number, size: number): void {
    // Nearly every record is like its channel's last, and then this touches no other object than its sinks.
    const isUsual = size === this.#goodSize && position < this.#validTo && position >= this.#validFrom;
    if (!isUsual && !this.#prepare(position, size)) {
      if (this.isDecoding) this.#decode(timeUs, position, view, start, size, this.#giveValue);
      else this.#onSample?.(timeUs);
      return;
    }
    this.#onSample?.(timeUs);
    if (this.#inPlace) this.#giveInPlace(this.#inPlace, timeUs, position, view, start, size);
    else this.#giveFixed(timeUs, view, start, size);
  }

  /** Whether the payload's members can be read where they lie. */
  #prepare(position: number, size: number): boolean {
    if (!this.isDecoding) return false;
    const decoder = this.payloads.at(position);
    if (decoder !== this.#decoder) this.#compile(decoder);
    if (this.#layout === undefined || this.#layout.refuse(size)) return false;
    ({ validFrom: this.#validFrom, validTo: this.#validTo } = this.payloads);
    this.#goodSize = size;
    return true;
  }

  #compile(decoder: ChannelDecoder | Error): void {
    this.#decoder = decoder;
    this.#layout = this.#inPlace = undefined;
    this.#goodSize = -1;
    if (decoder instanceof Error || decoder.state || isFramed(decoder) || !decoder.fixed) return;
    const layout = decoder.fixed;
    try {
      this.#members = this.#targets.map(({ names }) => layout.member(names));
      const needsValue = ({ names, sink }: MemberTarget, i: number): boolean =>
        !this.#members[i] && (sink.pushWhole !== undefined || names.at(-1) === LENGTH);
      if (this.#targets.some(needsValue)) this.#inPlace = this.#sinks.map((sink) => sink.inPlace?.(decoder));
      this.#layout = layout;
    } catch {
      // A plug-in's layout that throws: its `decode` will say what is wrong.
    }
  }

  #giveFixed(timeUs: number, view: DataView, start: number, size: number): void {
    const members = this.#members;
    const sinks = this.#sinks;
    for (let i = 0; i < members.length; i++) {
      const member = members[i];
      if (member === undefined || member.end > size) sinks[i].absent?.(timeUs);
      else if (member.plain === "double") sinks[i].push(timeUs, view.getFloat64(start + member.end - 8, true));
      else if (member.plain === "float") sinks[i].push(timeUs, view.getFloat32(start + member.end - 4, true));
      else sinks[i].push(timeUs, member.read(view, start));
    }
  }

  #giveInPlace(
    ways: (InPlace | undefined)[],
    timeUs: number,
    position: number,
    view: DataView,
    start: number,
    size: number,
  ): void {
    let done = 0;
    while (done < ways.length && ways[done]?.(timeUs, view, start, size)) done++;
    if (done < ways.length) this.#decode(timeUs, position, view, start, size, (value) => this.#give(value, done));
  }

  #decode(
    timeUs: number,
    position: number,
    view: DataView,
    start: number,
    size: number,
    give: (value: Value | Error) => void,
  ): void {
    this.#timeUs = timeUs;
    this.#position = position;
    this.payloads.decode(new Uint8Array(view.buffer, view.byteOffset + start, size), position, give);
  }

  readonly #giveValue = (value: Value | Error): void => {
    this.#onSample?.(this.#timeUs);
    this.#give(value, 0);
  };

  #give(root: Value | Error, firstTarget: number): void {
    const [timeUs, decoder] = [this.#timeUs, this.#decoder as ChannelDecoder];
    if (root instanceof Error) {
      if (root !== this.#decoder) this.decoding.noteFailure(this.#position, timeUs, root.message, ++this.#failures);
      if (!decoder.partial) for (const sink of this.#sinks.slice(firstTarget)) sink.absent?.(timeUs, root);
      return;
    }
    for (let i = firstTarget; i < this.#targets.length; i++) {
      const { names, sink } = this.#targets[i];
      const value = memberValue(root, names);
      if (isLeaf(value)) sink.push(timeUs, value, decoder);
      else if (value !== undefined && sink.pushWhole) sink.pushWhole(timeUs, value, decoder);
      else if (!decoder.partial || memberValue(root, names.slice(0, 1)) !== undefined) sink.absent?.(timeUs);
    }
  }
}

/** A step for each channel that has a target, and the same by the channel's number. */
export function stepsFor(
  log: IndexedLog,
  decodingOf: (channel: Channel) => ChannelDecoding,
  targets: readonly Target[],
): { steps: DecodingStep[]; byNumber: DecodingStep[] } {
  const steps: DecodingStep[] = [];
  const byNumber: DecodingStep[] = new Array(log.index.channels.length);
  for (const target of targets) {
    const { channel } = target;
    byNumber[channel.number] ??= steps[steps.push(new DecodingStep(log, decodingOf(channel))) - 1];
    byNumber[channel.number].add(target);
  }
  return { steps, byNumber };
}
