// Several signals may play one role, as in joined logs. Where the most trusted saw nothing, the next one speaks.
import { ALL_TIME, complement, endingAt, intersect, type TimeRange } from "../../platform/spans.ts";
import type { Player } from "./roles.ts";

export interface Witness extends Player {
  /** The time for which it speaks. */
  when: readonly TimeRange[];
}

export interface WitnessedSpan extends TimeRange {
  by: Witness;
}

export class Witnesses {
  /** The most trusted first, without those that add nothing. */
  readonly all: Witness[] = [];
  /** When none of them saw anything. */
  readonly blind: readonly TimeRange[];
  readonly #endUs: number;

  constructor(players: readonly Player[], blindOf: (player: Player) => TimeRange[], range: TimeRange) {
    let left = ALL_TIME;
    for (const player of players) {
      const blind = blindOf(player);
      const when = intersect(left, complement(blind));
      if (this.all.length > 0 && intersect(when, [range]).length === 0) continue;
      this.all.push({ ...player, when });
      left = intersect(left, blind);
    }
    this.blind = left;
    this.#endUs = range.toUs;
  }

  /** The one that speaks for a time; the most trusted if none does. */
  at(timeUs: number): Witness | undefined {
    return (
      this.all.find(({ when }) => when.some(({ fromUs, toUs }) => fromUs <= timeUs && timeUs < toUs)) ?? this.all[0]
    );
  }

  /** In order: when a flag is up, or a value passes a test. */
  spans(test?: (value: number) => boolean): WitnessedSpan[] {
    const spans = this.all.flatMap((by) =>
      intersect(by.signal.spansWhere(test ?? by.isSet), by.when).map((span) => ({ ...span, by })),
    );
    return endingAt(spans, this.#endUs).sort((a, b) => a.fromUs - b.fromUs);
  }
}
