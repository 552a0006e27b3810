import type { TimeRange } from "../../platform/spans.ts";
import type { Cursor } from "../../recording/read/cursor.ts";
import type { ExportTask } from "../task.ts";

/** The times of a fixed period's rows: from the start that was asked for, or else the source's, and only inside the spans. */
export class Ticks implements Cursor {
  #tickUs = Infinity;
  readonly #tick: (timeUs: number) => void;
  readonly #spans: TimeRange[];
  readonly #periodUs: number;
  readonly #firstUs: number;
  readonly #lastUs: number;
  #count = 0;

  constructor({ recording, request, spans }: ExportTask, periodUs: number, tick: (timeUs: number) => void) {
    this.#tick = tick;
    const range = recording.range;
    const latestUs = recording.channels.reduce((latest, { lastUs }) => Math.max(latest, lastUs), -Infinity);
    this.#spans = spans.toReversed();
    this.#periodUs = periodUs;
    // A stray timestamp must not stretch the table over hours in which nothing happened.
    this.#firstUs = request.fromUs ?? range?.fromUs ?? 0;
    this.#lastUs = request.toUs === undefined ? (range?.toUs ?? -Infinity) : Math.min(request.toUs, latestUs);
    this.#seek();
  }

  /** Just after the tick, so that the samples of its own time come first. */
  get nextUs(): number {
    return this.#tickUs + 0.5;
  }

  advance(): void {
    this.#tick(this.#tickUs);
    this.#count++;
    this.#seek();
  }

  #seek(): void {
    for (let span = this.#spans.at(-1); span; this.#spans.pop(), span = this.#spans.at(-1)) {
      this.#count = Math.max(this.#count, Math.ceil((span.fromUs - 0.5 - this.#firstUs) / this.#periodUs));
      this.#tickUs = this.#firstUs + Math.round(this.#count * this.#periodUs);
      if (this.#tickUs < span.toUs && this.#tickUs <= this.#lastUs) return;
    }
    this.#tickUs = Infinity;
  }
}
