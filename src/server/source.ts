import { messageOf } from "../decoders/errors.ts";
import type { LiveSource } from "../live/live-source.ts";
import { findBadPayloads, recordingWarnings } from "../recording/decoding/decode-problems.ts";
import type { Recording } from "../recording/recording.ts";
import type { SourceStatus, TimeRange } from "./protocol/index.ts";

/** Warnings and new members are looked for this often: far less often than samples arrive. */
const REVIEW_MS = 500;

export interface SourceParts extends Pick<SourceStatus, "kind" | "name" | "location"> {
  recording: Recording;
  live?: LiveSource;
  /** Removes what was made for this source alone, once it is closed. */
  cleanUp?: () => Promise<void>;
}

/** An open log or robot: keeps its recording indexed, and says how it stands. */
export class Source {
  readonly id: number;
  readonly kind: SourceStatus["kind"];
  readonly name: string;
  readonly location: string;
  readonly recording: Recording;
  readonly live: LiveSource | undefined;
  /** Settles when a log has been indexed, or has failed to open. */
  readonly indexed: Promise<void>;
  error: string | undefined;
  readonly #onChange: () => void;
  readonly #cleanUp: SourceParts["cleanUp"];
  readonly #reviewTimer: NodeJS.Timeout;
  #progress: number | undefined;
  #warnings: string[] = [];
  #isReviewing = false;
  #reviewedRevision = -1;

  constructor(id: number, parts: SourceParts, onChange: () => void) {
    this.id = id;
    ({ kind: this.kind, name: this.name, location: this.location, recording: this.recording, live: this.live } = parts);
    this.#cleanUp = parts.cleanUp;
    this.#onChange = onChange;
    this.#progress = this.live ? undefined : 0;
    this.live?.on("data", () => void this.#index()).on("status", onChange);
    this.#reviewTimer = setInterval(() => void this.#review(), REVIEW_MS).unref();
    this.indexed = this.#index().then(() => void this.#review());
  }

  /** Its folder goes when it is closed. */
  get isTemporary(): boolean {
    return this.#cleanUp !== undefined;
  }

  get status(): SourceStatus {
    const { recording, live } = this;
    const { log } = recording;
    const range = this.#range();
    return {
      id: this.id,
      kind: this.kind,
      name: this.name,
      location: this.location,
      progress: this.#progress,
      error: this.error,
      warnings: [...(live?.status.warnings ?? []), ...this.#warnings],
      records: log.index.records,
      bytes: log.store.size,
      range,
      channelsRevision: recording.channelsRevision,
      dataRevision: recording.dataRevision,
      link: live && { state: live.status.state, detail: live.status.detail },
      gaps: log.link.gaps.map(({ fromUs, toUs }) => ({
        fromUs,
        toUs: toUs < Infinity ? toUs : Math.max(fromUs, range?.toUs ?? fromUs),
      })),
      restartsUs: log.link.restartsUs,
    };
  }

  async close(): Promise<void> {
    clearInterval(this.#reviewTimer);
    await this.live?.close();
    this.recording.close();
    await this.#cleanUp?.();
  }

  #range(): TimeRange | undefined {
    if (!this.live) return this.recording.log.range;
    const fromUs = this.recording.log.link.runs[0]?.fromUs;
    const { gaps } = this.recording.log.link;
    // While the robot is away, its last moments stay in view instead of scrolling off.
    const lostUs = gaps.at(-1)?.toUs === Infinity ? gaps[gaps.length - 1].fromUs + 2e6 : Infinity;
    const nowUs = Math.min(this.live.nowUs() ?? fromUs, lostUs);
    return fromUs === undefined ? undefined : { fromUs, toUs: Math.max(fromUs, nowUs) };
  }

  async #index(): Promise<void> {
    try {
      await this.recording.catchUp((fraction) => {
        if (!this.live) this.#progress = fraction;
        this.#onChange();
      });
    } catch (error) {
      this.error = messageOf(error);
    }
    this.#progress = undefined;
    this.#onChange();
  }

  /** The background pass, which finds the members and bad payloads that the index cannot know. */
  async #review(): Promise<void> {
    const { recording } = this;
    if (this.#isReviewing || this.error || this.#progress !== undefined) return;
    if (this.#reviewedRevision === recording.dataRevision) return;
    this.#isReviewing = true;
    this.#reviewedRevision = recording.dataRevision;
    try {
      this.#collectWarnings();
      await findBadPayloads(recording);
      this.#collectWarnings();
    } catch {
      // The source was closed meanwhile.
    }
    this.#isReviewing = false;
  }

  #collectWarnings(): void {
    this.#warnings = recordingWarnings(this.recording, this.recording.channels);
    this.#onChange();
  }
}
