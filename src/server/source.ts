import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../decoders/errors.ts";
import { filesOfLog, headOf } from "../formats/log-files.ts";
import { Unsettled } from "../formats/unsettled.ts";
import type { LiveSource } from "../live/live-source.ts";
import { endingAt, type TimeRange } from "../platform/spans.ts";
import { recordingWarnings } from "../recording/decoding/decode-problems.ts";
import type { Lapses } from "../recording/lapses.ts";
import { LogRecording, type OpenOptions } from "../recording/log-recording.ts";
import type { Member } from "../recording/members/catalog.ts";
import { type HeldSample, heldIn, type Link, type Recording, restartsOf } from "../recording/recording.ts";
import type { Signal } from "../recording/signal.ts";
import type { JoinedLog, JoinRequest } from "../season/open-logs.ts";
import { JoinError, openLogs } from "../season/open-logs.ts";
import type { SourceStatus } from "./protocol/index.ts";

/** Warnings, new members and changes on disk are looked for this often: far less often than samples arrive. */
const REVIEW_MS = 500;
/** Following a file that grows takes at most this share of the engine's time. */
const FOLLOWING_SHARE = 0.1;
/** For the queries that are under way when a recording is replaced. */
const LINGER_MS = 3000;
/** Far more than the names and schemas that all of a robot's logs begin with. */
const HEAD_BYTES = 1 << 20;

const headsOf = (paths: string[]): Map<string, Uint8Array> =>
  new Map(paths.map((path) => [path, headOf(filesOfLog(path)[0], HEAD_BYTES).slice()]));

export interface SourceParts extends Pick<SourceStatus, "kind" | "name" | "location"> {
  recording: LogRecording;
  live?: LiveSource;
  /** Removes what was made for this source alone, once it is closed. */
  cleanUp?: () => Promise<void>;
  /** Runs the first time that a log has been read, as a part of `indexed`. */
  onRead?: (source: Source) => Promise<void>;
}

/** Infinite while the link is up. */
const lostAtUs = ({ gaps }: Link): number => (gaps.at(-1)?.toUs === Infinity ? gaps[gaps.length - 1].fromUs : Infinity);

/** An open log or robot: keeps its recording indexed and true to the disk, and says how it stands. */
export class Source {
  readonly id: number;
  readonly kind: SourceStatus["kind"];
  readonly name: string;
  readonly location: string;
  readonly live: LiveSource | undefined;
  /** Is replaced when its file is read again. */
  recording: Recording;
  /** Settles when a log has been indexed, or has failed to open. */
  indexed: Promise<void>;
  error: string | undefined;
  question: SourceStatus["question"];
  /** How much later than aligned it is shown, where sources are compared. */
  offsetUs = 0;
  joined: JoinedLog[] = [];
  /** Logs that were joined to it and no longer can be, each with its warning. */
  leftOut: { request: JoinRequest; warning: string }[] = [];
  readonly #onChange: () => void;
  readonly #cleanUp: SourceParts["cleanUp"];
  readonly #reviewTimer: NodeJS.Timeout;
  /** The recordings that are still open, each with the long work that reads it. */
  readonly #inUse = new Map<Recording, Promise<unknown>>();
  #onRead: SourceParts["onRead"];
  #heads: Map<string, Uint8Array>;
  #progress: number | undefined;
  #warnings: string[] = [];
  /** Why what is shown is behind the disk. */
  #behind: string[] = [];
  #onDisk: SourceStatus["onDisk"];
  #answers: Record<string, string> = {};
  #joins: readonly JoinRequest[] = [];
  #followAt = 0;
  #isReviewing = false;
  #reviewedRevision = -1;
  #toldChannelsRevision = -1;
  /** So that revisions go on rising when the recording is replaced. */
  #earlierRevisions = 0;

  constructor(id: number, parts: SourceParts, onChange: () => void) {
    this.id = id;
    ({ kind: this.kind, name: this.name, location: this.location, recording: this.recording, live: this.live } = parts);
    this.#cleanUp = parts.cleanUp;
    this.#onRead = parts.onRead;
    this.#onChange = onChange;
    this.#heads = headsOf(this.live ? [] : [this.location]);
    this.live?.on("data", () => void this.#index(parts.recording)).on("status", onChange);
    this.#reviewTimer = setInterval(() => void this.#review(), REVIEW_MS).unref();
    this.indexed = this.#read(parts.recording);
  }

  /** Its folder goes when it is closed. */
  get isTemporary(): boolean {
    return this.#cleanUp !== undefined;
  }

  get joins(): readonly JoinRequest[] {
    return this.#joins;
  }

  get dataRevision(): number {
    return this.#earlierRevisions + this.recording.dataRevision;
  }

  /** For a robot: after all that it has sent, or its last moment if it is away. */
  get presentUs(): number {
    return lostAtUs(this.recording.link) - 0.5;
  }

  get status(): SourceStatus {
    const { recording, live } = this;
    const range = this.#range();
    return {
      id: this.id,
      kind: this.kind,
      name: this.name,
      location: this.location,
      progress: this.#progress,
      error: this.error,
      question: this.question,
      onDisk: this.#onDisk,
      warnings: [
        ...(live?.status.warnings ?? []),
        ...this.#behind,
        ...this.leftOut.map(({ warning }) => warning),
        ...this.#warnings,
      ],
      records: recording.records,
      bytes: recording.bytes,
      range,
      offsetUs: this.offsetUs,
      joined: this.joined.map(({ path, offsetUs, by, how }) => ({
        path,
        name: basename(path),
        offsetUs,
        isByHand: by === "hand",
        how,
      })),
      channelsRevision: this.#earlierRevisions + recording.channelsRevision,
      dataRevision: this.dataRevision,
      link: live && { state: live.status.state, detail: live.status.detail },
      gaps: endingAt(recording.link.gaps, range?.toUs ?? -Infinity).map(({ fromUs, toUs }) => ({ fromUs, toUs })),
      restartsUs: restartsOf(recording.link),
    };
  }

  /**
   * The first bytes of one of its logs as it is shown, though its file may be another by now. A robot's are those of
   * its recording.
   */
  headOf(path: string): Uint8Array {
    if (!this.live) return this.#heads.get(path) ?? new Uint8Array();
    const head = new Uint8Array(Math.min(this.live.store.size, HEAD_BYTES));
    return this.live.store.read(head, 0) ? head : head.subarray(0, 0);
  }

  /**
   * What members hold at a time. Without one: a robot's present, or its last moment if it is away; and a log's last
   * samples, but for topics that had ended before it did.
   */
  async valuesAt(members: readonly Member[], atUs?: number): Promise<(HeldSample | undefined)[]> {
    const { recording } = this;
    if (atUs !== undefined || this.live) return recording.valuesAt(members, atUs ?? this.presentUs);
    const samples = await recording.lastSamples(members);
    return samples.map((last, i) => this.#unlessEnded(last, recording.lapses(members[i].parts[0].channel)));
  }

  /** The same for a formula's result. */
  heldIn(signal: Signal, atUs?: number): HeldSample | undefined {
    if (atUs !== undefined || this.live) return heldIn(signal, atUs ?? this.presentUs);
    const last = signal.length - 1;
    const isThere = last >= 0 && signal.absentAfter(last) === Infinity;
    return this.#unlessEnded(
      isThere ? { timeUs: signal.times[last], value: signal.valueAt(last) } : undefined,
      signal.lapses,
    );
  }

  /** The recording stays open until the work is done, even if it is replaced meanwhile. */
  using<T>(work: (recording: Recording) => Promise<T>): Promise<T> {
    const { recording } = this;
    const done = work(recording);
    this.#inUse.set(recording, Promise.allSettled([this.#inUse.get(recording), done]));
    return done;
  }

  /** Shows a log's file as it is now. Throws if that cannot be opened, and then leaves all as it was. */
  readAgain(): void {
    if (this.live) throw new Error("That source is a robot, not a log");
    if (this.joined.length > 0) {
      this.indexed = this.#joinAgain();
      return;
    }
    const fresh = LogRecording.ofFile(this.location, this.#openOptions());
    this.#replace(fresh);
    this.#heads = headsOf([this.location]);
    this.#onDisk = undefined;
    this.error = undefined;
    this.question = undefined;
    this.indexed = this.#read(fresh);
  }

  /** Reads the log again with these options of its format, which stay for as long as it is open. */
  settle(options: Readonly<Record<string, string>>): void {
    this.#answers = { ...this.#answers, ...options };
    this.readAgain();
    this.#onChange();
  }

  /** Reads the log again with these joined to it. Throws if that cannot be done, and then leaves all as it was. */
  async join(requests: readonly JoinRequest[]): Promise<void> {
    if (this.live) throw new Error("Logs can only be joined to a log, not to a robot");
    // Reading the same logs again must not undo a change that is made meanwhile.
    const [before, isAgain] = [this.recording, requests === this.#joins];
    const heads = headsOf([this.location, ...requests.map(({ path }) => path)]);
    const { recording, joined } = await openLogs(this.location, requests, this.#openOptions());
    const isOutdated = this.#followAt === Infinity || (this.recording !== before && isAgain);
    if (isOutdated) return recording.close();
    this.#replace(recording);
    [this.#joins, this.joined, this.#heads, this.#progress] = [requests, joined, heads, undefined];
    if (this.#onDisk === "rewritten") this.#onDisk = undefined;
    this.#onChange();
  }

  async close(): Promise<void> {
    clearInterval(this.#reviewTimer);
    this.#followAt = Infinity;
    await this.live?.close();
    for (const recording of [this.recording, ...this.#inUse.keys()]) recording.close();
    await this.#cleanUp?.();
  }

  #openOptions(): OpenOptions {
    const answers = { path: this.location, options: this.#answers };
    return { settings: this.recording.settings, staysOpen: true, answers };
  }

  #unlessEnded(last: HeldSample | undefined, lapses: Lapses): HeldSample | undefined {
    return last && lapses.hasEnded(last.timeUs, (this.recording.range?.toUs ?? 0) - 1) ? undefined : last;
  }

  #range(): TimeRange | undefined {
    const { range, link } = this.recording;
    if (!this.live) return range;
    const fromUs = link.connections[0]?.fromUs;
    // While the robot is away, its last moments stay in view instead of scrolling off.
    const nowUs = Math.min(this.live.nowUs() ?? fromUs, lostAtUs(link) + 2e6);
    return fromUs === undefined ? undefined : { fromUs, toUs: Math.max(fromUs, nowUs) };
  }

  #replace(fresh: Recording): void {
    const old = this.recording;
    this.#earlierRevisions += Math.max(old.dataRevision, old.channelsRevision) + 1;
    if (fresh.settings !== old.settings) fresh.settings = old.settings;
    this.recording = fresh;
    this.#behind = [];
    void this.#retire(old);
  }

  async #joinAgain(): Promise<void> {
    const before = this.recording;
    await this.join(this.#joins).catch((error) => {
      const advice =
        error instanceof JoinError ? `. Put that right, or take ${basename(error.path)} out of this log` : "";
      const warning = `What is shown is from before the log changed on disk. ${messageOf(error)}${advice}`;
      if (this.recording !== before || this.#behind[0] === warning) return;
      this.#behind = [warning];
      this.#onChange();
    });
  }

  async #retire(old: Recording): Promise<void> {
    const work = Promise.all([this.#inUse.get(old), sleep(LINGER_MS, undefined, { ref: false })]);
    this.#inUse.set(old, work);
    await work;
    this.#inUse.delete(old);
    old.close();
  }

  async #read(recording: LogRecording): Promise<void> {
    await this.#index(recording);
    const onRead = this.#onRead;
    if (!this.error && recording === this.recording) {
      this.#onRead = undefined;
      await onRead?.(this);
    }
    void this.#review();
  }

  async #index(recording: LogRecording): Promise<void> {
    const show = (progress: number | undefined): void => {
      if (!this.live && recording === this.recording) this.#progress = progress;
    };
    show(0);
    try {
      await recording.catchUp((fraction) => {
        show(fraction);
        this.#onChange();
      });
    } catch (error) {
      if (recording !== this.recording) return;
      const { cause } = error as Error;
      this.error = messageOf(error);
      if (cause instanceof Unsettled) this.question = { ...cause.question, reason: cause.reason };
    }
    show(undefined);
    this.#onChange();
  }

  /** A file that only grew is read again in the background. One that was rewritten waits for the user. */
  async #followDisk(): Promise<void> {
    const change = this.recording.change();
    const onDisk =
      change === "grown"
        ? "growing"
        : (change ?? (performance.now() < this.#followAt + 5000 ? this.#onDisk : undefined));
    if (onDisk !== this.#onDisk) this.#onChange();
    this.#onDisk = onDisk;
    const startedAt = performance.now();
    if (change !== "grown" || startedAt < this.#followAt) return;
    await this.#joinAgain();
    this.#followAt = Math.max(this.#followAt, startedAt + (performance.now() - startedAt) / FOLLOWING_SHARE);
  }

  /** The background pass, which finds the members and bad payloads that the index cannot know. */
  async #review(): Promise<void> {
    if (this.#isReviewing || this.error || this.#progress !== undefined) return;
    this.#isReviewing = true;
    try {
      if (!this.live) await this.#followDisk();
      if (this.#reviewedRevision !== this.dataRevision) {
        this.#reviewedRevision = this.dataRevision;
        this.#collectWarnings();
        await this.recording.findBadPayloads();
        this.#collectWarnings();
      }
      // A query may have found members too.
      if (this.#toldChannelsRevision !== this.recording.channelsRevision) this.#collectWarnings();
    } catch {
      // The source was closed meanwhile, or its file changed, which the next review sees.
    }
    this.#isReviewing = false;
  }

  #collectWarnings(): void {
    this.#toldChannelsRevision = this.recording.channelsRevision;
    this.#warnings = recordingWarnings(this.recording, this.recording.channels);
    this.#onChange();
  }
}
