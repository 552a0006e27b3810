import { parseLinkEvent } from "./link-events.ts";
import type { TimeRange } from "./time-census.ts";

export interface Run {
  /** Where it starts in the log. */
  position: number;
  fromUs: number;
  /** Stored time less this is the robot's own. */
  offsetUs: number;
  restarted: boolean;
}

/** The connections of a recording. A log that the robot wrote has none. */
export class LinkHistory {
  readonly runs: Run[] = [];
  /** A gap that has not ended yet ends at infinity. */
  readonly gaps: TimeRange[] = [];
  readonly #asked: { fromUs: number; channels: Set<string>; prefixes: string[] }[] = [];

  add(payload: Uint8Array, position: number, timeUs: number): void {
    const event = parseLinkEvent(payload);
    const last = this.gaps.at(-1);
    const open = last?.toUs === Infinity ? last : undefined;
    if (event?.event === "connected") {
      if (open) open.toUs = Math.max(open.fromUs, timeUs);
      this.runs.push({ position, fromUs: timeUs, offsetUs: event.offsetUs, restarted: event.restarted === true });
    } else if (event?.event === "lost" && !open) {
      this.gaps.push({ fromUs: Math.max(timeUs, last?.toUs ?? timeUs), toUs: Infinity });
    } else if (event?.event === "restarted" && this.runs.length > 0) {
      this.runs[this.runs.length - 1].restarted = true;
    } else if (event?.event === "asked") {
      this.#asked.push({ fromUs: timeUs, channels: new Set(event.channels), prefixes: event.prefixes });
    }
  }

  /** At some time, less than everything was asked for. */
  get isPartial(): boolean {
    return this.#asked.length > 0;
  }

  /** When a topic's channel was not asked for, in order. A span that has not ended yet ends at infinity. */
  unasked(channel: string): TimeRange[] {
    const spans: TimeRange[] = [];
    for (const { fromUs, channels, prefixes } of this.#asked) {
      const open = spans.at(-1)?.toUs === Infinity ? spans.at(-1) : undefined;
      const isAsked = channels.has(channel) || prefixes.some((prefix) => channel.startsWith(prefix));
      if (isAsked && open) open.toUs = fromUs;
      else if (!isAsked && !open) spans.push({ fromUs, toUs: Infinity });
    }
    return spans;
  }

  /** The history as these channels saw it: while one was not asked for, the link might as well have been down. */
  asSeenBy(channels: readonly string[]): LinkHistory {
    const seen = new LinkHistory();
    seen.runs.push(...this.runs);
    const spans = [...this.gaps, ...channels.flatMap((channel) => this.unasked(channel))];
    for (const span of spans.sort((a, b) => a.fromUs - b.fromUs)) {
      const last = seen.gaps.at(-1);
      if (last && span.fromUs <= last.toUs) last.toUs = Math.max(last.toUs, span.toUs);
      else seen.gaps.push({ ...span });
    }
    return seen;
  }

  get restartsUs(): number[] {
    return this.runs.filter((run) => run.restarted).map((run) => run.fromUs);
  }

  /** Whether a sample is still the robot's value at a later time: not while the link is down, nor after a restart. */
  holds(sampleUs: number, atUs: number): boolean {
    // A new run's first values are stamped before the connection was made, so inside the gap.
    return !this.gaps.some(
      (gap) => sampleUs <= gap.fromUs && atUs > gap.fromUs && (atUs < gap.toUs || this.endsInRestart(gap)),
    );
  }

  endsInRestart(gap: TimeRange): boolean {
    return this.runs.some((run) => run.restarted && run.fromUs >= gap.fromUs && run.fromUs <= gap.toUs);
  }
}
