import { encodeLinkEvent, type LinkEvent } from "../log/link-events.ts";
import { FIRST_REAL_TIME_US } from "../networktables/protocol.ts";
import { ESSENTIAL_PREFIXES, type Wanted } from "../networktables/subscriptions.ts";
import type { Topic, TopicSink } from "../networktables/topic-table.ts";
import { LINK_ID, recordingWriter, TOPIC_PREFIX } from "./recording-start.ts";
import { RedeployWatch } from "./redeploy-watch.ts";
import type { Timeline } from "./timeline.ts";

/** How far ahead of the robot's clock a stamp may be and still say something about lag. */
const FRESH_AHEAD_US = 1.5e6;

/** After connecting: once the cached values are in, and for as long as a program takes to start. */
const REDEPLOY_VERDICT_US = { from: 0.7e6, until: 15e6 };

/** A topic that a new connection has not announced by then was unpublished while the link was down. */
const ANNOUNCED_WITHIN_US = 2e6;

/** A topic's place in the recording, which outlives connections. */
interface Entry {
  readonly id: number;
  type: string;
  metadata: string;
  isOpen: boolean;
  /** The robot has announced it on this connection. */
  isAnnounced: boolean;
  /** It was unpublished after its last value, so that the next counts even if it is the same. */
  hasEnded: boolean;
  /** Its name has had values of another type on this clock. */
  followsAnother: boolean;
  /** The next value may be the server's cached one, which may be stored already. */
  expectsCached: boolean;
  /** Robot times and hashes of the two values that a server may have cached; NaN when this run has none. */
  lastUs: number;
  lastHash: number;
  newestUs: number;
  newestHash: number;
}

const loggedType = (type: string): string => (type === "int" ? "int64" : type === "int[]" ? "int64[]" : type);
const metadataOf = (topic: Topic): string => JSON.stringify({ properties: topic.properties, source: "NT" });

/** FNV-1a. Keeping a hash costs less than keeping a copy of every payload. */
function hashOf(payload: Uint8Array): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < payload.length; i++) hash = Math.imul(hash ^ payload[i], 0x01000193);
  return hash;
}

/** Turns topics and their values into .wpilog records, named and described as WPILib's own logger does. */
export class TopicRecorder {
  readonly writer = recordingWriter();
  /** Entries without whose every record the rest cannot be understood. */
  readonly essentialIds = new Set([LINK_ID]);
  /** Values stored so far. */
  values = 0;

  readonly #timeline: Timeline;
  readonly #entries = new Map<string, Entry>();
  #redeploy: { watch: RedeployWatch; connectedUs: number } | undefined;
  #awaitsTopicsSinceUs: number | undefined;
  #wasEverPartial = false;
  /** The link has been down since the robot's clock began, so its program may be another than at time 0. */
  #mayBeLaterRun = false;
  #valuesAtReview = 0;
  #lastId = LINK_ID;
  #freshestUs = 0;
  #freshUntilUs = 0;

  constructor(timeline: Timeline) {
    this.#timeline = timeline;
  }

  linkEvent(atUs: number, event: LinkEvent, writer = this.writer): void {
    writer.append(LINK_ID, atUs, encodeLinkEvent(event));
  }

  /** Notes which topics are asked for from here on, so that silence is not taken for a held value. */
  coverage(atUs: number, wanted: Wanted): void {
    this.#wasEverPartial ||= wanted !== "everything";
    if (!this.#wasEverPartial) return;
    const [topics, prefixes] = wanted === "everything" ? [[], [""]] : [[...wanted], ESSENTIAL_PREFIXES];
    const logged = (name: string): string => TOPIC_PREFIX + name;
    this.linkEvent(atUs, { event: "asked", channels: topics.map(logged), prefixes: prefixes.map(logged) });
  }

  /** While the few topics that are asked for are silent, says so, or else the recording would seem to have ended. */
  noteSilence(heardAtUs: number, wanted: Wanted): void {
    if (wanted !== "everything" && this.values === this.#valuesAtReview) this.coverage(heardAtUs, wanted);
    this.#valuesAtReview = this.values;
  }

  /** At each connection. After a restart, nothing that the robot sends repeats an earlier value. */
  connected(atUs: number, restarted: boolean): void {
    this.#awaitsTopicsSinceUs = atUs;
    const { lostAtRobotUs } = this.#timeline;
    const isInDoubt = !restarted && lostAtRobotUs !== undefined;
    this.#redeploy = isInDoubt ? { watch: new RedeployWatch(lostAtRobotUs), connectedUs: atUs } : undefined;
    this.#mayBeLaterRun = isInDoubt;
    for (const entry of restarted ? this.#entries.values() : []) {
      entry.lastUs = entry.newestUs = Number.NaN;
      entry.followsAnother = false;
    }
  }

  lost(): void {
    for (const entry of this.#entries.values()) entry.isAnnounced = false;
  }

  /** To be called now and then while connected. */
  review(): void {
    this.#markRedeploy();
    const sinceUs = this.#awaitsTopicsSinceUs;
    if (sinceUs === undefined || this.#nowUs - sinceUs < ANNOUNCED_WITHIN_US) return;
    this.#awaitsTopicsSinceUs = undefined;
    for (const entry of this.#entries.values()) if (!entry.isAnnounced) this.#finish(entry, sinceUs);
  }

  /** Marks the connection if its cached values show a new program. */
  #markRedeploy(): void {
    if (!this.#redeploy) return;
    const { watch, connectedUs } = this.#redeploy;
    const ageUs = this.#nowUs - connectedUs;
    if (ageUs > REDEPLOY_VERDICT_US.until) this.#redeploy = undefined;
    if (ageUs < REDEPLOY_VERDICT_US.from || !watch.isRedeployed) return;
    this.#redeploy = undefined;
    this.linkEvent(connectedUs, { event: "restarted" });
    // What has not been sent yet is the new program's, even if it is the same.
    for (const entry of this.#entries.values()) entry.hasEnded ||= entry.expectsCached || !entry.isAnnounced;
    const openIds = new Set([...this.#entries.values()].flatMap(({ id, isOpen }) => (isOpen ? [id] : [])));
    for (const { id, payload } of watch.repeatedDefaults)
      if (openIds.has(id)) this.writer.append(id, connectedUs, payload);
  }

  /** After subscribing to a topic that was announced before. */
  expectCached(isSubscribed: (name: string) => boolean): void {
    for (const [name, entry] of this.#entries) entry.expectsCached ||= isSubscribed(name);
  }

  /** The newest robot time on a value since the last call, cached values aside; 0 if there was none. */
  takeFreshest(robotNowUs: number): number {
    const freshestUs = this.#freshestUs;
    this.#freshestUs = 0;
    this.#freshUntilUs = robotNowUs + FRESH_AHEAD_US;
    return freshestUs;
  }

  open(topic: Topic): Required<TopicSink> {
    const entry = this.#start(topic);
    return {
      value: (timeUs, payload, exactTimeUs) => this.#store(entry, timeUs, payload, exactTimeUs),
      propertiesChanged: () => this.#describe(entry, topic),
      unannounced: () => this.#finish(entry),
    };
  }

  get #nowUs(): number {
    return this.#timeline.nowUs() ?? 0;
  }

  #start(topic: Topic): Entry {
    const type = loggedType(topic.type);
    let entry = this.#entries.get(topic.name);
    if (entry?.type !== type) {
      if (entry) this.#finish(entry);
      const never = Number.NaN;
      const history = { lastUs: never, lastHash: 0, newestUs: never, newestHash: 0 };
      entry = {
        id: ++this.#lastId,
        type,
        metadata: "",
        isOpen: false,
        isAnnounced: true,
        hasEnded: false,
        followsAnother: entry !== undefined && (entry.followsAnother || !Number.isNaN(entry.lastUs)),
        expectsCached: true,
        ...history,
      };
      this.#entries.set(topic.name, entry);
      if (topic.name.includes(".schema/")) this.essentialIds.add(entry.id);
    }
    if (!entry.isOpen) {
      entry.metadata = metadataOf(topic);
      this.writer.start(TOPIC_PREFIX + topic.name, type, entry.metadata, this.#nowUs, entry.id);
      entry.isOpen = true;
    }
    this.#describe(entry, topic);
    entry.expectsCached = entry.isAnnounced = true;
    return entry;
  }

  #describe(entry: Entry, topic: Topic): void {
    const metadata = metadataOf(topic);
    if (metadata !== entry.metadata) this.writer.setMetadata(entry.id, metadata, this.#nowUs);
    entry.metadata = metadata;
  }

  #finish(entry: Entry, atUs = this.#nowUs): void {
    if (entry.isOpen) this.writer.finish(entry.id, atUs);
    entry.isOpen = false;
    entry.hasEnded = true;
  }

  #store(entry: Entry, robotUs: number, payload: Uint8Array, exactUs: bigint | undefined): void {
    const hash = hashOf(payload);
    let storedUs = robotUs + this.#timeline.offsetUs;
    if (entry.expectsCached) {
      entry.expectsCached = false;
      this.#redeploy?.watch.noteCached(entry.id, robotUs, payload, {
        timeUs: entry.lastUs,
        isSame: hash === entry.lastHash,
      });
      const isStored =
        (robotUs === entry.lastUs && hash === entry.lastHash) ||
        (robotUs === entry.newestUs && hash === entry.newestHash);
      if (isStored && !entry.hasEnded) return;
      entry.hasEnded = false;
      // A default has no time, and under its own stamp would hide behind older values, or the end of an older run.
      const isLate = this.#mayBeLaterRun || entry.followsAnother || !Number.isNaN(entry.lastUs);
      if (robotUs >= 0 && robotUs < FIRST_REAL_TIME_US && isLate) storedUs = this.#nowUs;
    } else if (robotUs > this.#freshestUs && robotUs < this.#freshUntilUs) {
      this.#freshestUs = robotUs;
    }
    entry.lastUs = robotUs;
    entry.lastHash = hash;
    if (!(robotUs < entry.newestUs)) {
      entry.newestUs = robotUs;
      entry.newestHash = hash;
    }
    this.#timeline.noteValue(robotUs);
    this.writer.append(entry.id, exactUs === undefined ? storedUs : exactUs + BigInt(this.#timeline.offsetUs), payload);
    this.values++;
  }
}
