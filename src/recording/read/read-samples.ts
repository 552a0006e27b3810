// The passes that decode: whole values, and chosen members.
import type { ChannelDecoder, FixedLayout, FixedMember, Leaf, Value } from "../../decoders/contract.ts";
import { messageOf } from "../../decoders/errors.ts";
import type { Chunk } from "../../formats/contract.ts";
import { positionOf } from "../../log/chunks.ts";
import type { IndexedLog, ScanOptions } from "../../log/indexed-log.ts";
import type { ChannelDecoding } from "../decoding/channel-decoding.ts";
import { isLeaf, memberValue } from "../members/shapes.ts";
import { SampleDecoder } from "./sample-decoder.ts";

export interface LeafSink {
  push(timeUs: number, value: Leaf): void;
  /** A sample does not have the member, as when an array has shrunk. */
  absent?(timeUs: number): void;
}

export interface LeafTarget {
  decoding: ChannelDecoding;
  names: readonly string[];
  sink: LeafSink;
}

interface ChannelVisitor {
  samples: SampleDecoder;
  visit(timeUs: number, chunk: Chunk, start: number, size: number): void;
}

/** Channels with state are read from a checkpoint, and their samples before `from` are decoded but not visited. */
async function pass(log: IndexedLog, visitors: ChannelVisitor[], options: ScanOptions): Promise<void> {
  const { from = 0, to = log.indexedTo } = options;
  const byNumber: ChannelVisitor[] = new Array(log.index.channels.length);
  for (const visitor of visitors) byNumber[visitor.samples.decoding.channel.number] = visitor;
  const channelsOf = (some: ChannelVisitor[]) => some.map(({ samples }) => samples.decoding.channel);

  const stateful = visitors.filter(({ samples }) => samples.hasState);
  for (const { samples } of stateful) await replay(log, samples, from);
  await log.scan(
    channelsOf(visitors),
    (channel, timeUs, chunk, start, size) => byNumber[channel].visit(timeUs, chunk, start, size),
    { ...options, to, range: stateful.length > 0 ? undefined : options.range },
  );
}

/** Brings a decoder with state up to just before a position. */
export async function replay(log: IndexedLog, samples: SampleDecoder, to: number): Promise<void> {
  const { resumeAt, decoding } = samples;
  if (resumeAt >= to) return;
  const { blocks } = log.index;
  const from = blocks.findLast((block) => block.start <= resumeAt)?.start;
  const end = blocks.find((block) => block.end >= to)?.end;
  await log.scan(
    [decoding.channel],
    (_, timeUs, chunk, start, size) => {
      const position = positionOf(chunk, start);
      if (position >= resumeAt && position < to)
        samples.decode(chunk.bytes.subarray(start, start + size), position, timeUs);
    },
    { from, to: end },
  );
}

class MemberVisitor implements ChannelVisitor {
  readonly samples: SampleDecoder;
  readonly #targets: LeafTarget[];
  readonly #sinks: LeafSink[];
  #decoder?: ChannelDecoder | Error;
  #layout?: FixedLayout;
  #members: (FixedMember | undefined)[] = [];
  #goodSize = -1;

  constructor(samples: SampleDecoder, targets: LeafTarget[]) {
    this.samples = samples;
    this.#targets = targets;
    this.#sinks = targets.map(({ sink }) => sink);
  }

  visit(timeUs: number, chunk: Chunk, start: number, size: number): void {
    const position = positionOf(chunk, start);
    const decoder = this.samples.at(position);
    try {
      if (decoder !== this.#decoder) this.#compile(decoder);
      if (!this.#layout) this.#fromValue(timeUs, chunk.bytes.subarray(start, start + size), position);
      else if (size === this.#goodSize || this.#accepts(this.#layout, size))
        this.#fromOffsets(timeUs, chunk.view, start, size);
    } catch (error) {
      this.samples.decoding.noteFailure(position, timeUs, messageOf(error));
    }
  }

  #compile(decoder: ChannelDecoder | Error): void {
    const layout = decoder instanceof Error || decoder.state ? undefined : decoder.fixed;
    this.#members = this.#targets.map(({ names }) => layout?.member(names));
    this.#decoder = decoder;
    this.#layout = layout;
    this.#goodSize = -1;
  }

  #accepts(layout: FixedLayout, size: number): true {
    const refusal = layout.refuse(size);
    if (refusal) throw refusal;
    this.#goodSize = size;
    return true;
  }

  #fromOffsets(timeUs: number, view: DataView, start: number, size: number): void {
    const members = this.#members;
    for (let i = 0; i < members.length; i++) {
      const member = members[i];
      if (member !== undefined && member.end <= size) this.#sinks[i].push(timeUs, member.read(view, start));
      else this.#sinks[i].absent?.(timeUs);
    }
  }

  #fromValue(timeUs: number, payload: Uint8Array, position: number): void {
    const root = this.samples.decode(payload, position, timeUs);
    if (root === undefined) return;
    const isPartial = !(this.#decoder instanceof Error) && this.#decoder?.partial;
    for (const { names, sink } of this.#targets) {
      const value = memberValue(root, names);
      if (isLeaf(value)) sink.push(timeUs, value);
      else if (!isPartial || memberValue(root, names.slice(0, 1)) !== undefined) sink.absent?.(timeUs);
    }
  }
}

/** Gives each target its member's samples in file order, in one pass over the log. */
export function readLeaves(log: IndexedLog, targets: readonly LeafTarget[], options: ScanOptions = {}): Promise<void> {
  const byChannel = new Map<ChannelDecoding, LeafTarget[]>();
  for (const target of targets) {
    const others = byChannel.get(target.decoding);
    if (others) others.push(target);
    else byChannel.set(target.decoding, [target]);
  }
  const visitors = [...byChannel].map(
    ([decoding, own]) => new MemberVisitor(new SampleDecoder(log, decoding, options.from), own),
  );
  return pass(log, visitors, options);
}

/** Gives every sample that decodes, whole, in file order. */
export function readValues(
  log: IndexedLog,
  decodings: readonly ChannelDecoding[],
  receive: (decoding: ChannelDecoding, timeUs: number, value: Value, by: ChannelDecoder | Error) => void,
  options: ScanOptions = {},
): Promise<void> {
  const visitors = decodings.map((decoding): ChannelVisitor => {
    const samples = new SampleDecoder(log, decoding, options.from);
    return {
      samples,
      visit(timeUs, chunk, start, size) {
        const position = positionOf(chunk, start);
        const value = samples.decode(chunk.bytes.subarray(start, start + size), position, timeUs);
        if (value !== undefined) receive(decoding, timeUs, value, samples.at(position));
      },
    };
  });
  return pass(log, visitors, options);
}
