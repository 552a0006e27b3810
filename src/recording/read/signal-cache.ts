import { countBelow } from "../../platform/search.ts";
import { leafFacts, type Member } from "../members/catalog.ts";
import type { Decoding, Recording } from "../recording.ts";
import { Signal, type SignalFacts } from "../signal.ts";

/** Signals in use are kept even beyond this. */
const BUDGET_BYTES = 256 << 20;

/** A live signal keeps this many samples at least. Each time it has gained as many, it drops what nobody asked for. */
export const LIVE_BOUND = { samples: 16_384 };

interface Entry {
  member: Member;
  decodings: Decoding[];
  signal: Signal;
  readTo: number;
  reading?: Promise<void>;
  /** It lacks samples that bear on earlier times. */
  rightFromUs: number;
  /** The earliest time that was asked for since it was last shortened, and the length at which that is due again. */
  askedFromUs: number;
  dueAtLength?: number;
}

const isTextKind = ({ kind }: SignalFacts): boolean => kind === "text" || kind === "bytes";

/** Another entry, since a query that is under way may need all of the old one. */
function shortened(entry: Entry): Entry {
  const { signal, askedFromUs } = entry;
  const { times, length } = signal;
  const fromUs = Math.min(askedFromUs, times[length - LIVE_BOUND.samples]);
  // From the last time before it, whose samples lead into what is shown.
  const first = countBelow(times, times[countBelow(times, fromUs, length) - 1] ?? -Infinity, length);
  // Whether a signal of several types counts as numbers goes by all of its samples.
  const drops = first > 0 && signal.numbersAmongText === 0 && fromUs >= entry.rightFromUs;
  const rest = drops && { signal: signal.copy(first, 2 * LIVE_BOUND.samples), rightFromUs: fromUs };
  return Object.assign(rest ? { ...entry, ...rest } : entry, { askedFromUs: Infinity, dueAtLength: undefined });
}

/** Extracts signals on demand, several to a pass, and keeps the latest used. A live one is extended, not read again. */
export class SignalCache {
  readonly #recording: Recording;
  /** In order of use. */
  readonly #entries = new Map<string, Entry>();

  constructor(recording: Recording) {
    this.#recording = recording;
  }

  /** As `Recording.signals`. */
  async get(members: readonly Member[], fromUs: readonly number[]): Promise<Signal[]> {
    if (members.length === 0) return [];
    const entries = members.map((member, i) => this.#entry(member, fromUs[i] ?? -Infinity));
    for (let busy = entries.find((e) => e.reading); busy; busy = entries.find((e) => e.reading)) await busy.reading;

    const to = this.#recording.position;
    const behind = [...new Set(entries)].filter((entry) => entry.readTo < to);
    const starts = new Set(behind.map((entry) => entry.readTo));
    const groups = [...starts].map((from) => behind.filter((entry) => entry.readTo === from));
    await Promise.all(groups.map((group) => this.#extend(group, to)));
    this.#evict(new Set(entries));
    for (const { signal, member } of entries) signal.lapses = this.#recording.lapses(member.parts[0].channel);
    return entries.map((entry) => entry.signal);
  }

  #entry(member: Member, fromUs: number): Entry {
    const facts = leafFacts(member);
    if (!facts) throw new Error(`${member.path} is not a single value`);
    let entry = this.#entries.get(member.path);
    const decodings = member.parts.map(({ channel }) => this.#recording.decoding(channel));
    const isSame =
      entry?.decodings.length === decodings.length &&
      entry.decodings.every((decoding, i) => decoding === decodings[i]) &&
      entry.signal.isText === isTextKind(facts);
    if (!entry || !isSame || fromUs < entry.rightFromUs)
      entry = { member, decodings, signal: new Signal(facts), readTo: 0, rightFromUs: -Infinity, askedFromUs: fromUs };
    entry.askedFromUs = Math.min(entry.askedFromUs, fromUs);
    if (this.#recording.isLive && entry.readTo > 0 && !entry.reading) {
      entry.dueAtLength ??= entry.signal.length + LIVE_BOUND.samples;
      if (entry.signal.length >= entry.dueAtLength) entry = shortened(entry);
    }
    entry.signal.facts = facts;
    this.#entries.delete(member.path);
    this.#entries.set(member.path, entry);
    return entry;
  }

  #extend(entries: Entry[], to: number): Promise<void> {
    const from = entries[0].readTo;
    const targets = entries.flatMap(({ member, signal }) => {
      if (from === 0) signal.reserve(member.parts.reduce((sum, { channel }) => sum + channel.count, 0));
      return member.parts.map(({ channel, names }) => ({ channel, names, sink: signal }));
    });
    const reading = this.#recording
      .stream(targets, { from, to })
      .catch((error) => {
        // What was read before the failure is not the whole signal.
        for (const { member } of entries) this.#entries.delete(member.path);
        throw error;
      })
      .finally(() => {
        for (const entry of entries) {
          entry.signal.settle();
          entry.readTo = to;
          entry.reading = undefined;
        }
      });
    for (const entry of entries) entry.reading = reading;
    return reading;
  }

  #evict(inUse: Set<Entry>): void {
    let bytes = 0;
    for (const { signal } of this.#entries.values()) bytes += signal.byteLength;
    for (const [path, entry] of this.#entries) {
      if (bytes <= BUDGET_BYTES) return;
      if (inUse.has(entry) || entry.reading) continue;
      this.#entries.delete(path);
      bytes -= entry.signal.byteLength;
    }
  }
}
