import type { TimeRange } from "../../log/time-census.ts";
import type { ExportTask } from "../task.ts";

/** The times of a fixed period's rows: from the range's start, or else the run's, and only inside the spans. */
export class Ticks {
  /** Infinite after the last. */
  nextUs = Infinity;
  readonly #spans: TimeRange[];
  readonly #periodUs: number;
  readonly #firstUs: number;
  readonly #lastUs: number;
  #count = 0;

  constructor({ recording, request, spans }: ExportTask, periodUs: number) {
    const run = recording.log.range;
    const latestUs = recording.channels.reduce((latest, { lastUs }) => Math.max(latest, lastUs), -Infinity);
    this.#spans = spans.toReversed();
    this.#periodUs = periodUs;
    // A stray timestamp must not stretch the table over hours in which nothing happened.
    this.#firstUs = request.fromUs ?? run?.fromUs ?? 0;
    this.#lastUs = request.toUs === undefined ? (run?.toUs ?? -Infinity) : Math.min(request.toUs, latestUs);
    this.#seek();
  }

  advance(): void {
    this.#count++;
    this.#seek();
  }

  #seek(): void {
    for (let span = this.#spans.at(-1); span; this.#spans.pop(), span = this.#spans.at(-1)) {
      this.#count = Math.max(this.#count, Math.ceil((span.fromUs - 0.5 - this.#firstUs) / this.#periodUs));
      this.nextUs = this.#firstUs + Math.round(this.#count * this.#periodUs);
      if (this.nextUs < span.toUs && this.nextUs <= this.#lastUs) return;
    }
    this.nextUs = Infinity;
  }
}
