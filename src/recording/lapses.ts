// The one rule for a value in time. A sample is the value at its own instant, and holds until its channel's next sample,
// but not while nothing was being recorded of the channel, and never past the end of its topic or of its run.
import { countBelow, countUpTo } from "../platform/search.ts";
import { shifted, type TimeRange, union } from "../platform/spans.ts";

/** The times in which a channel has no value, whatever its samples are. */
export class Lapses {
  static readonly NONE = new Lapses([], []);

  /** In order: nothing was recorded. The robot sends what changed meanwhile, so an older value holds again after. */
  readonly blind: readonly TimeRange[];
  /** In order: no sample up to one of these times holds from then on. */
  readonly endsUs: readonly number[];
  readonly isNone: boolean;
  readonly #blindToUs: number[];

  constructor(blind: readonly TimeRange[], endsUs: readonly number[]) {
    this.blind = union(blind.filter(({ fromUs, toUs }) => fromUs < toUs));
    this.endsUs = [...new Set(endsUs)].sort((a, b) => a - b);
    this.isNone = this.blind.length + this.endsUs.length === 0;
    this.#blindToUs = this.blind.map(({ toUs }) => toUs);
  }

  /** Of something that needs all of several channels. */
  static ofAll(all: readonly Lapses[]): Lapses {
    const some = [...new Set(all)].filter(({ isNone }) => !isNone);
    if (some.length < 2) return some[0] ?? Lapses.NONE;
    return new Lapses(
      some.flatMap(({ blind }) => blind),
      some.flatMap(({ endsUs }) => endsUs),
    );
  }

  /** In order: the blind spans, and a moment for each end outside them. */
  get all(): TimeRange[] {
    return union([...this.blind, ...this.endsUs.map((timeUs) => ({ fromUs: timeUs, toUs: timeUs }))]);
  }

  /** Whether a sample that nothing has replaced is still the value at a time. */
  holds(sampleUs: number, atUs: number): boolean {
    if (this.isNone || atUs === sampleUs) return true;
    const blind = this.blind[countUpTo(this.#blindToUs, Math.min(atUs, Number.MAX_VALUE))];
    return !this.hasEnded(sampleUs, atUs) && !(blind?.fromUs <= atUs);
  }

  hasEnded(sampleUs: number, atUs: number): boolean {
    return this.endsUs[countBelow(this.endsUs, sampleUs)] <= atUs;
  }

  /** When a sample that is replaced at `untilUs` holds. The first span starts at the sample, and may have no length. */
  heldSpans(sampleUs: number, untilUs: number): TimeRange[] {
    const endUs = Math.min(untilUs, this.endsUs[countBelow(this.endsUs, sampleUs)] ?? Infinity);
    const spans = [{ fromUs: sampleUs, toUs: endUs }];
    for (let i = countUpTo(this.#blindToUs, sampleUs); this.blind[i]?.fromUs < endUs; i++) {
      spans[spans.length - 1].toUs = Math.max(sampleUs, this.blind[i].fromUs);
      if (this.blind[i].toUs < endUs) spans.push({ fromUs: this.blind[i].toUs, toUs: endUs });
    }
    return spans;
  }

  /** The first time after this one at which older values hold again. */
  resumesAfter(timeUs: number): number {
    return this.#blindToUs[countUpTo(this.#blindToUs, timeUs)] ?? Infinity;
  }

  equals(other: Lapses): boolean {
    const edges = ({ blind, endsUs }: Lapses): string => `${blind.map(Object.values)} ${endsUs}`;
    return this === other || edges(this) === edges(other);
  }

  shifted(byUs: number): Lapses {
    return new Lapses(
      this.blind.map((span) => shifted(span, byUs)),
      this.endsUs.map((timeUs) => timeUs + byUs),
    );
  }
}
