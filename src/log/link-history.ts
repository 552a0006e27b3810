import type { TimeRange } from "../platform/spans.ts";
import { parseLinkEvent, TOPIC_PREFIX } from "./link-events.ts";

export interface Connection {
  /** Where it starts in the log. */
  position: number;
  fromUs: number;
  /** Stored time less this is the robot's own. */
  offsetUs: number;
  /** It begins a new run. */
  restarted: boolean;
}

/** One that has not ended yet ends at infinity. */
export interface Gap extends TimeRange {
  /** Why Pitscope itself caused it, if it did. */
  ownReason?: string;
  endsRun: boolean;
}

/** A time in which a channel's samples were not recorded. */
export interface Silence extends TimeRange {
  /** Where in the log they go on. */
  position: number;
}

type Asked = { fromUs: number; position: number; channels: Set<string>; prefixes: string[] };
export type SavedLink = [
  Connection[],
  Gap[],
  revision: number,
  Asked[],
  unpublished: Map<string, Silence[]>,
  sources: Map<string, string>,
];

/** The first release wrote no mark of its own on these. */
const OWN_REASONS = /^(asking the robot for less|shedding topics|the recording could not be saved)/;

/** When a log heard what: a recording's connections and subscriptions, and any log's finished entries. */
export class LinkHistory {
  /** A log that the robot wrote has none. */
  connections: Connection[] = [];
  gaps: Gap[] = [];
  revision = 0;
  #asked: Asked[] = [];
  #unpublished = new Map<string, Silence[]>();
  /** A derived channel is heard when the channel that it lies in is. */
  #sources = new Map<string, string>();
  /** The first release finished entries too, but did not store their values again when they came back. */
  #trustsFinishes = true;

  save(): SavedLink {
    return [this.connections, this.gaps, this.revision, this.#asked, this.#unpublished, this.#sources];
  }

  restore(saved: SavedLink): void {
    [this.connections, this.gaps, this.revision, this.#asked, this.#unpublished, this.#sources] = saved;
  }

  add(payload: Uint8Array, position: number, timeUs: number): void {
    const event = parseLinkEvent(payload);
    if (event?.event === "asked" && this.#isAskedAlready(event.channels, event.prefixes)) return;
    const last = this.gaps.at(-1);
    const open = last?.toUs === Infinity ? last : undefined;
    this.revision++;
    if (event?.event === "connected") {
      if (open) open.toUs = Math.max(open.fromUs, timeUs);
      this.connections.push({ position, fromUs: timeUs, offsetUs: event.offsetUs, restarted: false });
      this.#trustsFinishes = event.marksUnpublished === true;
      if (event.restarted === true) this.#noteRestart();
    } else if (event?.event === "lost" && !open) {
      const ownReason = event.planned || OWN_REASONS.test(event.reason) ? String(event.reason) : undefined;
      this.gaps.push({ fromUs: Math.max(timeUs, last?.toUs ?? timeUs), toUs: Infinity, ownReason, endsRun: false });
    } else if (event?.event === "restarted") {
      this.#noteRestart();
    } else if (event?.event === "asked") {
      this.#asked.push({ fromUs: timeUs, position, channels: new Set(event.channels), prefixes: event.prefixes });
    }
  }

  noteDerived(name: string, sourceName: string): void {
    this.#sources.set(name, sourceName);
  }

  finish(name: string, timeUs: number): void {
    const spans = this.#unpublished.get(name) ?? [];
    if (!this.#trustsFinishes || spans.at(-1)?.toUs === Infinity) return;
    spans.push({ fromUs: timeUs, toUs: Infinity, position: Infinity });
    this.#unpublished.set(name, spans);
    this.revision++;
  }

  /** Takes a name's first record after it was finished. */
  resume(name: string, timeUs: number, position: number): void {
    const spans = this.#unpublished.get(name);
    const open = spans?.at(-1);
    if (open?.toUs !== Infinity) return;
    if (timeUs > open.fromUs) Object.assign(open, { toUs: timeUs, position });
    else spans?.pop();
    this.revision++;
  }

  unpublished(name: string): readonly Silence[] {
    return this.#unpublished.get(name) ?? [];
  }

  unasked(channelName: string): Silence[] {
    const name = this.#sources.get(channelName) ?? channelName;
    const spans: Silence[] = [];
    for (const { fromUs, position, channels, prefixes } of name.startsWith(TOPIC_PREFIX) ? this.#asked : []) {
      const open = spans.at(-1)?.toUs === Infinity ? spans.at(-1) : undefined;
      const isAsked = channels.has(name) || prefixes.some((prefix) => name.startsWith(prefix));
      if (isAsked && open) Object.assign(open, { toUs: fromUs, position });
      else if (!isAsked && !open) spans.push({ fromUs, toUs: Infinity, position: Infinity });
    }
    return spans;
  }

  /** In order, the places before which a channel may have missed payloads. */
  breaks(name: string): { position: number; restarted?: boolean }[] {
    return [...this.connections, ...this.unasked(name), ...this.unpublished(name)]
      .filter(({ position }) => position < Infinity)
      .sort((a, b) => a.position - b.position);
  }

  #isAskedAlready(channels: string[], prefixes: string[]): boolean {
    const last = this.#asked.at(-1);
    const hasChannels = last?.channels.size === channels.length && channels.every((name) => last.channels.has(name));
    return hasChannels && JSON.stringify(last.prefixes) === JSON.stringify(prefixes);
  }

  #noteRestart(): void {
    const [connection, gap] = [this.connections.at(-1), this.gaps.findLast(({ toUs }) => toUs < Infinity)];
    if (connection) connection.restarted = true;
    if (connection && gap && connection.fromUs <= gap.toUs) gap.endsRun = true;
  }
}
