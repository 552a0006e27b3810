import { basename } from "node:path";
import type { Schema } from "../decoders/contract.ts";
import type { FileChange } from "../log/byte-store.ts";
import type { LogWarning } from "../log/warnings.ts";
import { complement, hullOf, intersect, shifted, type TimeRange, union } from "../platform/spans.ts";
import type { DecodeSettings } from "./decoding/decode-settings.ts";
import { Lapses } from "./lapses.ts";
import type { Member } from "./members/catalog.ts";
import { type Cursor, type CursorOptions, mergedCursor } from "./read/cursor.ts";
import type { Sink, Target } from "./read/decoding-step.ts";
import type { RawCopy } from "./read/raw-copy.ts";
import {
  type Channel,
  type Decoding,
  type HeldSample,
  type Link,
  type Payload,
  Recording,
  type StreamOptions,
} from "./recording.ts";

export interface JoinedPart {
  recording: Recording;
  /** Goes before those of its channels' names that another part has at the same time. Else it continues that one. */
  prefix: string;
  /** Added to its times. */
  offsetUs: number;
}

interface PartChannel extends Channel {
  part: JoinedPart;
  inner: Channel;
}

const rangeOf = ({ recording: { range }, offsetUs }: JoinedPart): TimeRange | undefined =>
  range && shifted(range, offsetUs);

function areAtOnce(a: JoinedPart, b: JoinedPart): boolean {
  const [one, other] = [rangeOf(a), rangeOf(b)];
  return !one || !other || (one.fromUs <= other.toUs && other.fromUs <= one.toUs);
}

function shiftedSink(sink: Sink, byUs: number): Sink {
  return {
    push: (timeUs, value) => sink.push(timeUs + byUs, value),
    pushWhole: sink.pushWhole && ((timeUs, value, by) => sink.pushWhole?.(timeUs + byUs, value, by)),
    absent: (timeUs, why) => sink.absent?.(timeUs + byUs, why),
    watchesNan: sink.watchesNan,
    inPlace(decoder) {
      const take = sink.inPlace?.(decoder);
      return take && ((timeUs, view, start, size) => take(timeUs + byUs, view, start, size));
    },
  };
}

/** Logs that have been indexed, on the clock of the first. It closes them with itself. */
export class JoinedRecording extends Recording {
  readonly parts: readonly JoinedPart[];
  readonly name: string;
  readonly isLive = false;
  readonly position = 1;
  readonly channels: PartChannel[] = [];
  readonly link: Link;
  override readonly prefixes: readonly string[];
  readonly #byName = new Map<string, PartChannel[]>();
  readonly #lapses = new Map<string, { of: Lapses[]; lapses: Lapses }>();

  constructor(first: Recording, others: readonly JoinedPart[]) {
    super();
    this.parts = [{ recording: first, prefix: "", offsetUs: 0 }, ...others];
    this.name = first.name;
    this.link = first.link;
    this.prefixes = others.map(({ prefix }) => prefix);
    for (const part of this.parts) for (const inner of part.recording.channels) this.#add(part, inner);
  }

  get records(): number {
    return this.#sum(({ records }) => records);
  }

  get bytes(): number {
    return this.#sum(({ bytes }) => bytes);
  }

  get channelsRevision(): number {
    return this.#sum(({ channelsRevision }) => channelsRevision);
  }

  get dataRevision(): number {
    return this.#sum(({ dataRevision }) => dataRevision);
  }

  get range(): TimeRange | undefined {
    const ranges = this.parts.flatMap((part) => rangeOf(part) ?? []);
    return ranges.length > 0 ? hullOf(union(ranges)) : undefined;
  }

  get warnings(): LogWarning[] {
    return this.parts.flatMap(({ recording: { name, warnings } }, i) =>
      i === 0 ? warnings : warnings.map(({ kind, message }) => ({ kind, message: `${basename(name)}: ${message}` })),
    );
  }

  get settings(): DecodeSettings {
    return this.parts[0].recording.settings;
  }

  set settings(settings: DecodeSettings) {
    for (const { recording } of this.parts) recording.settings = settings;
  }

  named(name: string): readonly PartChannel[] {
    return this.#byName.get(name) ?? [];
  }

  decoding({ number }: Channel): Decoding {
    const { part, inner } = this.channels[number];
    return part.recording.decoding(inner);
  }

  /** What a part's own path is called here. */
  pathOf(part: JoinedPart, path: string): string {
    const inner = part.recording.catalog.channelOf(path);
    const channel = this.channels.find((one) => one.inner === inner);
    return channel ? channel.name + path.slice(channel.inner.name.length) : path;
  }

  /** A part's values also end where it does. */
  lapses({ name }: Channel): Lapses {
    const owners = [...new Map(this.named(name).map((channel) => [channel.part, channel])).values()];
    const of = owners.map(({ part, inner }) => part.recording.lapses(inner));
    const known = this.#lapses.get(name);
    if (known?.of.every((lapses, i) => lapses === of[i])) return known.lapses;
    const startsUs = owners.map(({ part }) => rangeOf(part)?.fromUs ?? -Infinity);
    const each = owners.map(({ part }, i) => {
      const own = of[i].shifted(part.offsetUs);
      const endUs = this.#endOf(part);
      const nextUs = Math.min(...startsUs.filter((startUs) => startUs > startsUs[i]));
      const blind = [...intersect(own.blind, [{ fromUs: -Infinity, toUs: nextUs }]), { fromUs: endUs, toUs: nextUs }];
      return new Lapses(
        blind,
        [...own.endsUs, endUs].filter((timeUs) => timeUs < nextUs || timeUs === endUs).filter(Number.isFinite),
      );
    });
    const lapses = Lapses.ofAll(each);
    this.#lapses.set(name, { of, lapses });
    return lapses;
  }

  unheard({ name }: Channel): TimeRange[] {
    const heard = this.named(name).flatMap(({ part, inner }) => {
      const own = part.recording.unheard(inner).map((span) => shifted(span, part.offsetUs));
      return intersect(complement(own), [{ fromUs: rangeOf(part)?.fromUs ?? -Infinity, toUs: this.#endOf(part) }]);
    });
    return complement(union(heard));
  }

  schemas(language: string): Schema[] {
    const all = this.parts.toReversed().flatMap(({ recording }) => recording.schemas(language));
    return [...new Map(all.map((schema) => [schema.name, schema])).values()];
  }

  async discover(channels: readonly Channel[]): Promise<void> {
    for (const part of this.parts) await part.recording.discover(this.#innerOf(part, channels));
  }

  async findBadPayloads(): Promise<void> {
    for (const { recording } of this.parts) await recording.findBadPayloads();
  }

  change(): FileChange | undefined {
    const changes = this.parts.map(({ recording }) => recording.change());
    return changes.includes("rewritten") ? "rewritten" : changes.find(Boolean);
  }

  close(): void {
    for (const { recording } of this.parts) recording.close();
  }

  async stream(targets: readonly Target[], { from = 0, range, signal }: StreamOptions = {}): Promise<void> {
    for (const part of from < this.position ? this.parts : []) {
      await part.recording.stream(this.#targetsIn(part, targets), {
        range: range && shifted(range, -part.offsetUs),
        signal,
      });
    }
  }

  async lastSamples(members: readonly Member[], atUs = Infinity): Promise<(HeldSample | undefined)[]> {
    const found = new Map<Member, HeldSample>();
    for (const part of this.parts) {
      const inner = members.flatMap((member) => {
        const parts = member.parts.flatMap((one) =>
          this.#innerOf(part, [one.channel]).map((channel) => ({ ...one, channel })),
        );
        return parts.length > 0 ? [{ member, parts, path: [parts[0].channel.name, ...parts[0].names].join("/") }] : [];
      });
      for (const [i, last] of (await part.recording.lastSamples(inner, atUs - part.offsetUs)).entries()) {
        const timeUs = (last?.timeUs ?? Number.NaN) + part.offsetUs;
        if (last && timeUs >= (found.get(inner[i].member)?.timeUs ?? -Infinity))
          found.set(inner[i].member, { ...last, timeUs });
      }
    }
    return members.map((member) => found.get(member));
  }

  async payloadAt(
    name: string,
    atUs: number,
    settings?: DecodeSettings,
  ): Promise<{ decoding: Decoding; payload?: Payload }> {
    const owners = this.named(name).toSorted((a, b) => a.firstUs - b.firstUs);
    const { part, inner } = owners.findLast(({ firstUs }) => firstUs <= atUs) ?? owners[0];
    const { decoding, payload } = await part.recording.payloadAt(inner.name, atUs - part.offsetUs, settings);
    return { decoding, payload: payload && { ...payload, timeUs: payload.timeUs + part.offsetUs } };
  }

  cursor(targets: readonly Target[], { spans, signal }: CursorOptions): Cursor {
    const cursorOf = (part: JoinedPart): Cursor => {
      const { recording, offsetUs } = part;
      const options = { spans: spans.map((span) => shifted(span, -offsetUs)), to: recording.position, signal };
      const inner = recording.cursor(this.#targetsIn(part, targets), options);
      return {
        get nextUs() {
          return inner.nextUs + offsetUs;
        },
        get progress() {
          return inner.progress;
        },
        close: () => inner.close?.(),
        advance: (untilUs) => inner.advance(untilUs - offsetUs),
      };
    };
    return mergedCursor(this.parts.map(cursorOf));
  }

  async copyRecords(copy: RawCopy): Promise<void> {
    const outer = copy.placement ?? { nameOf: (name: string) => name, offsetUs: 0, endUs: Infinity };
    for (const [i, part] of this.parts.entries()) {
      const { recording, offsetUs } = part;
      await recording.copyRecords({
        ...copy,
        channels: this.#innerOf(part, copy.channels),
        spans: copy.spans.map((span) => shifted(span, -offsetUs)),
        placement:
          i === 0 && !copy.placement && this.#endOf(part) === Infinity
            ? undefined
            : {
                nameOf: (name) => outer.nameOf(this.#nameOf(part, name)),
                offsetUs: outer.offsetUs + offsetUs,
                endUs: Math.min(outer.endUs, this.#endOf(part) + outer.offsetUs),
              },
        pace: (fraction) => copy.pace((i + fraction) / this.parts.length),
      });
    }
  }

  /** Infinite for the part that goes on longest. */
  #endOf(part: JoinedPart): number {
    const toUs = rangeOf(part)?.toUs ?? Infinity;
    return toUs < (this.range?.toUs ?? -Infinity) ? toUs + 1 : Infinity;
  }

  #nameOf(part: JoinedPart, name: string): string {
    const owners = this.named(name).map((channel) => channel.part);
    const isFree = owners.includes(part) || !owners.some((owner) => areAtOnce(owner, part));
    return isFree ? name : this.#nameOf(part, `${part.prefix}/${name.replace(/^\//, "")}`);
  }

  #add(part: JoinedPart, inner: Channel): void {
    const { type, metadata, count, isOrdered, largestPayload, isBookkeeping } = inner;
    const [number, name] = [this.channels.length, this.#nameOf(part, inner.name)];
    const [firstUs, lastUs] = [inner.firstUs + part.offsetUs, inner.lastUs + part.offsetUs];
    const channel = {
      number,
      name,
      type,
      metadata,
      count,
      firstUs,
      lastUs,
      isOrdered,
      largestPayload,
      isBookkeeping,
      derivedFrom: inner.derivedFrom,
      part,
      inner,
    };
    this.channels.push(channel);
    this.#byName.set(name, [...this.named(name), channel]);
  }

  #sum(of: (recording: Recording) => number): number {
    return this.parts.reduce((sum, { recording }) => sum + of(recording), 0);
  }

  #innerOf(part: JoinedPart, channels: readonly Channel[]): Channel[] {
    return channels.map(({ number }) => this.channels[number]).flatMap((one) => (one.part === part ? [one.inner] : []));
  }

  #targetsIn(part: JoinedPart, targets: readonly Target[]): Target[] {
    const { offsetUs } = part;
    return targets.flatMap((target): Target[] =>
      this.#innerOf(part, [target.channel]).map((channel) => {
        if (offsetUs === 0) return { ...target, channel };
        if ("onSample" in target) return { channel, onSample: (timeUs) => target.onSample(timeUs + offsetUs) };
        return { channel, names: target.names, sink: shiftedSink(target.sink, offsetUs) };
      }),
    );
  }
}
