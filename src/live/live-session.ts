import { formatEndpoint } from "../networktables/addresses.ts";
import { NetworkTablesClient } from "../networktables/client.ts";
import type { Connection } from "../networktables/connection.ts";
import { LinkMeter, type MeterReading } from "../networktables/link-meter.ts";
import { MatchState } from "../networktables/match-state.ts";
import { localUs } from "../networktables/server-clock.ts";
import { isWanted, type Wanted } from "../networktables/subscriptions.ts";
import type { Topic, TopicSink } from "../networktables/topic-table.ts";
import { Batcher } from "./batcher.ts";
import { LiveWarnings } from "./live-warnings.ts";
import type { LinkMode, LiveStatus, SessionMessage, SessionOptions, Tuned } from "./messages.ts";
import { ModePolicy } from "./mode-policy.ts";
import { SessionOutput } from "./session-output.ts";
import { Timeline } from "./timeline.ts";
import { TopicRecorder } from "./topic-recorder.ts";
import { tune } from "./tuning.ts";

/** Unsubscribed traffic that is worth the instant's gap of a new connection. */
const WORTH_SHEDDING_BITS = 200_000;

/** One robot, recorded through all its connections. It runs in a thread of its own. */
export class LiveSession {
  readonly #send: (message: SessionMessage) => void;
  readonly #timeline = new Timeline();
  readonly #recorder = new TopicRecorder(this.#timeline);
  readonly #warnings = new LiveWarnings();
  readonly #policy: ModePolicy;
  readonly #batcher: Batcher;
  readonly #output: SessionOutput;
  readonly #client: NetworkTablesClient;
  readonly #everySecond = setInterval(() => this.#measure(), 1000);
  #match = new MatchState();
  #matchChanged = false;
  #secondsAway = 0;
  #wanted: Wanted = "everything";
  #link: Pick<LiveStatus, "state" | "detail" | "host">;
  #meter: LinkMeter | undefined;
  #reading: MeterReading | undefined;

  constructor(options: SessionOptions, send: (message: SessionMessage) => void) {
    this.#send = send;
    this.#policy = new ModePolicy(options.alwaysEverything);
    this.#batcher = new Batcher(() => this.#batchAndReact(), !options.fileOnly);
    this.#link = { state: "connecting", detail: `looking for ${options.label}` };
    this.#output = new SessionOutput(options, this.#recorder, send, () => this.#report());
    this.#client = new NetworkTablesClient(
      options.address,
      {
        connected: (connection) => this.#connected(connection),
        announced: (topic) => this.#announced(topic),
        received: () => this.#batcher.request(),
        problem: (key, text) => this.#warnings.add(key, text),
        lost: (connection, reason, isPlanned) => this.#lost(connection, reason, isPlanned),
        unreachable: (reason) => {
          if (this.#link.state === "connecting") this.#link.detail = `looking for ${options.label}: ${reason}`;
        },
      },
      options.driverStationPorts,
    );
  }

  setMode(mode: LinkMode): void {
    this.#policy.choose(mode);
    this.#subscribe();
    this.#report();
  }

  watch(topics: string[]): void {
    this.#policy.watched = new Set(topics);
    this.#subscribe();
  }

  async tune(name: string, text: string): Promise<Tuned> {
    const connection = this.#client.connection;
    if (!connection) throw new Error("The robot is not connected");
    if (this.#policy.onField || this.#match.onField) throw new Error("Tuning is locked on a competition field");
    return tune(connection, name, text);
  }

  async close(): Promise<void> {
    clearInterval(this.#everySecond);
    this.#output.nameAfter(this.#match);
    this.#output.isStopping = true;
    this.#client.close();
    this.#batch();
    await this.#output.close();
    this.#report();
  }

  #connected(connection: Connection): void {
    const { atUs, restarted } = this.#timeline.connect(connection.clock);
    const address = formatEndpoint(connection.endpoint);
    this.#recorder.connected(atUs, restarted);
    this.#output.linkEvent(atUs, {
      event: "connected",
      address,
      offsetUs: this.#timeline.offsetUs,
      restarted,
      marksUnpublished: true,
    });
    this.#recorder.coverage(atUs, this.#wanted);
    this.#secondsAway = 0;
    this.#match = new MatchState();
    this.#meter = new LinkMeter(connection);
    const detail = `${address} (NetworkTables ${connection.version})`;
    this.#link = { state: "connected", detail, host: connection.endpoint.host };
    // The clock first, so that whoever reads the new records knows the present that they belong to.
    this.#report();
    this.#batch();
  }

  #announced(topic: Topic): TopicSink {
    const sink = this.#recorder.open(topic);
    const readMatch = this.#match.readerOf(topic.name, topic.type);
    if (!readMatch) return sink;
    return {
      ...sink,
      value: (timeUs, payload, exactTimeUs) => {
        sink.value(timeUs, payload, exactTimeUs);
        readMatch(payload);
        this.#matchChanged = true;
      },
    };
  }

  #lost(connection: Connection, reason: string, isPlanned: boolean): void {
    // Old stamps on a link that answers promptly are the publisher's doing, and no sign of values still on their way.
    const lagUs = Math.min(this.#meter?.latestLagUs ?? 0, connection.clock.roundTripUs + 200_000);
    const atUs = this.#timeline.lose(connection.heardAtUs, this.#reading?.isDropping ? Infinity : lagUs);
    this.#output.linkEvent(atUs, { event: "lost", reason, planned: isPlanned || undefined });
    this.#recorder.lost();
    this.#meter = this.#reading = undefined;
    this.#policy.observe(undefined);
    this.#batch();
    if (!isPlanned) this.#showLost(reason);
  }

  #showLost(reason: string): void {
    this.#link = { ...this.#link, state: "lost", detail: `${reason}; reconnecting` };
    this.#report();
  }

  #subscribe(): void {
    const [before, wanted] = [this.#wanted, this.#policy.wanted];
    if (wanted === before) return;
    this.#wanted = wanted;
    this.#recorder.expectCached((name) => isWanted(wanted, name) && !isWanted(before, name));
    this.#client.want(wanted);
    if (this.#client.connection) this.#recorder.coverage(this.#timeline.nowUs() ?? 0, wanted);
    this.#batcher.request();
  }

  /** Not while the client is in the middle of a message, since it may have to reconnect. */
  #batchAndReact(): number {
    const bytes = this.#recorder.writer.pending;
    this.#batch();
    if (this.#matchChanged) {
      this.#matchChanged = false;
      this.#followField();
      this.#report();
    }
    return bytes;
  }

  #batch(): void {
    const clock = this.#client.connection?.clock;
    const freshestUs = clock && this.#recorder.takeFreshest(clock.at());
    if (freshestUs) this.#meter?.noteArrival(freshestUs);
    this.#timeline.advance();
    this.#output.flush(this.#timeline.nowUs() ?? 0);
  }

  #followField(): void {
    if (this.#client.connection && this.#policy.observe(this.#match.onField)) this.#subscribe();
  }

  #measure(): void {
    this.#reading = this.#meter?.read((name) => isWanted(this.#wanted, name));
    if (this.#reading?.isDropping) this.#warnings.noteDropping(this.#timeline.nowUs() ?? 0, this.#reading.lagMs ?? 0);
    if (this.#client.connection) this.#review(this.#client.connection);
    // A planned reconnection is not shown, unless it fails.
    else if (this.#link.state === "connected" && ++this.#secondsAway > 1) this.#showLost("no answer");
    this.#followField();
    this.#output.nameAfter(this.#match);
    this.#batcher.request();
    const isWorthShedding = (this.#reading?.unwantedBitsPerSecond ?? 0) > WORTH_SHEDDING_BITS;
    if (isWorthShedding && !this.#match.enabled) this.#client.reconnect("shedding topics that left the screen");
    this.#report();
  }

  #review({ clock, heardAtUs }: Connection): void {
    this.#recorder.review();
    this.#recorder.noteSilence(clock.at(heardAtUs) - clock.roundTripUs + this.#timeline.offsetUs, this.#wanted);
  }

  #report(): void {
    const { mode, isAutomatic, onField } = this.#policy;
    const status: LiveStatus = {
      ...this.#link,
      ...this.#output.health,
      mode,
      modeIsAutomatic: isAutomatic,
      onField,
      enabled: this.#client.connection && this.#match.enabled,
      meter: this.#reading,
      values: this.#recorder.values,
      warnings: [],
    };
    status.warnings = this.#warnings.list(status);
    const nowUs = this.#timeline.nowUs();
    this.#send({ kind: "status", status, clockOffsetUs: nowUs === undefined ? undefined : nowUs - localUs() });
  }
}
