import { MAX_RECORD_BYTES } from "../formats/contract.ts";
import type { Endpoint } from "./addresses.ts";
import type { Dialled } from "./dialer.ts";
import {
  CLOCK_ID,
  encodeValue,
  INT,
  PROTOCOL_4_1,
  type Properties,
  parseControlMessages,
  type SubscribeOptions,
  typeNumberOf,
  type Value,
} from "./protocol.ts";
import { localUs, ServerClock } from "./server-clock.ts";
import { type TopicListener, TopicTable } from "./topic-table.ts";
import { ValueReader } from "./value-reader.ts";

const TICK_MS = 200;
const TICKS_PER_SECOND = 1000 / TICK_MS;
/** Silence is counted in ticks, not by the clock, so that a laptop that stalled does not blame the robot. */
const SILENT_TICKS = { "4.1": 7, "4.0": 16 };
/** Replies come in order, so the times in them go back only if the clock itself did. */
const CLOCK_SLACK_US = 100_000;

export interface ConnectionListener extends TopicListener {
  /** The moment to subscribe: the clock has been measured with nothing else on the link. */
  opened(): void;
  /** Comes once, before any topic. From here on the clock is as good as it gets. */
  ready(): void;
  /** After each message from the server. */
  received?(): void;
  closed(reason: string): void;
}

/** One NetworkTables 4.1 or 4.0 connection: its clock, its liveness and its messages. */
export class Connection {
  readonly endpoint: Endpoint;
  readonly version: "4.1" | "4.0";
  readonly clock = new ServerClock();
  readonly topics: TopicTable;
  /** Local time of the last sign of life, to within a tick. */
  heardAtUs = localUs();

  readonly #dialled: Dialled;
  readonly #listener: ConnectionListener;
  readonly #reader = new ValueReader();
  readonly #timer: NodeJS.Timeout;
  #stage: "measuring" | "opened" | "ready" | "closed" = "measuring";
  #ticks = 0;
  #silentTicks = 0;
  #bytesAtLastTick = 0;
  #askedAtUs: number[] = [];
  #lastUid = 0;
  #awaited?: { fromUs: number; onReply(): void };

  constructor(dialled: Dialled, listener: ConnectionListener) {
    const { endpoint, webSocket } = dialled;
    this.endpoint = endpoint;
    this.version = webSocket.protocol === PROTOCOL_4_1 ? "4.1" : "4.0";
    this.topics = new TopicTable(listener);
    this.#dialled = dialled;
    this.#listener = listener;
    webSocket.on("message", (data, isBinary) => this.#receive(data as Buffer, isBinary));
    webSocket.on("error", (error: NodeJS.ErrnoException) => {
      const isTooLong = error.code === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH";
      this.close(
        isTooLong ? `the robot sent a message over the limit of ${MAX_RECORD_BYTES >> 20} MiB` : error.message,
      );
    });
    webSocket.on("close", () => this.close("the robot closed the connection"));
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
    this.#askTime();
  }

  /** Everything that came over the socket, framing included. */
  get bytesReceived(): number {
    return this.#dialled.socket.bytesRead;
  }

  /** The latest round trip, or the wait for a reply that is already taking longer. */
  get roundTripUs(): number {
    return Math.max(this.clock.roundTripUs, localUs() - (this.#askedAtUs[0] ?? Number.POSITIVE_INFINITY));
  }

  /** Returns the subscription's uid. */
  subscribe(topics: string[], options: SubscribeOptions): number {
    const subuid = ++this.#lastUid;
    this.#control("subscribe", { topics, subuid, options });
    return subuid;
  }

  unsubscribe(subuid: number): void {
    this.#control("unsubscribe", { subuid });
  }

  /** Sets a topic's value, and gives its stamp. This client stays a publisher of it until the connection ends. */
  publish(name: string, type: string, value: Value, properties: Properties = {}): number {
    const nowUs = Math.round(this.clock.at());
    const pubuid = ++this.#lastUid;
    this.#control("publish", { name, pubuid, type, properties });
    this.#dialled.webSocket.send(encodeValue(pubuid, nowUs, typeNumberOf(type), value));
    return nowUs;
  }

  /** Calls back once all that the server has sent by now has arrived. At once, if the server never replies. */
  afterRoundTrip(onReply: () => void): void {
    this.#awaited = { fromUs: localUs(), onReply };
    if (this.clock.reportedUs === undefined) onReply();
    else this.#askTime();
  }

  /** Never waits for the other end, which may be gone. */
  close(reason: string): void {
    if (this.#stage === "closed") return;
    this.#stage = "closed";
    clearInterval(this.#timer);
    this.#noteLife();
    this.#dialled.webSocket.terminate();
    this.#listener.closed(reason);
  }

  #control(method: string, params: object): void {
    this.#dialled.webSocket.send(JSON.stringify([{ method, params }]));
  }

  #askTime(): void {
    const now = localUs();
    if (this.#askedAtUs.length < 60) this.#askedAtUs.push(now);
    this.#dialled.webSocket.send(encodeValue(CLOCK_ID, 0, INT, now));
  }

  /** Any bytes count, even a part of a long message. */
  #noteLife(): boolean {
    if (this.bytesReceived === this.#bytesAtLastTick) return false;
    this.#bytesAtLastTick = this.bytesReceived;
    this.heardAtUs = localUs();
    return true;
  }

  #tick(): void {
    this.#silentTicks = this.#noteLife() ? 0 : this.#silentTicks + 1;
    // The first reply may wait behind the handshake on a slow link.
    const allowed = SILENT_TICKS[this.#stage === "ready" ? this.version : "4.0"];
    if (this.#silentTicks >= allowed) {
      this.close(`nothing from the robot for ${(allowed / TICKS_PER_SECOND).toFixed(1)} s`);
      return;
    }
    // Servers of 4.0 mishandle pings.
    if (this.version === "4.1") this.#dialled.webSocket.ping();
    if (++this.#ticks % TICKS_PER_SECOND !== 0) return;
    this.#askTime();
    this.#open();
  }

  #open(): void {
    if (this.#stage !== "measuring") return;
    this.#stage = "opened";
    this.#listener.opened();
  }

  #becomeReady(): void {
    this.#open();
    if (this.#stage !== "opened") return;
    this.#stage = "ready";
    this.#listener.ready();
  }

  #receive(message: Buffer, isBinary: boolean): void {
    if (this.#stage === "closed") return;
    // An exception that escaped from here would stop the socket for good, without closing it.
    try {
      if (isBinary) this.#receiveValues(message);
      else this.#receiveText(message.toString());
    } catch (error) {
      const kind = isBinary ? "binary" : "text";
      this.#listener.problem(kind, `Left out the rest of a ${kind} message: ${(error as Error).message}`);
    }
    this.#listener.received?.();
  }

  #receiveText(text: string): void {
    // Answers keep their order, so a server that gets to the subscription first will never tell its time.
    if (this.#stage === "opened") this.#becomeReady();
    for (const message of parseControlMessages(text)) this.topics.apply(message);
  }

  #receiveValues(message: Buffer): void {
    const reader = this.#reader;
    reader.load(message);
    for (let start = 0; reader.next(); start = reader.position) {
      if (reader.id !== CLOCK_ID) this.topics.deliver(reader, start);
      else if (!this.#receiveTime(reader)) return;
    }
  }

  /** False when that ended the connection. */
  #receiveTime(reader: ValueReader): boolean {
    const sentUs = reader.takeNumber();
    if (sentUs === undefined || !(sentUs <= localUs())) return true;
    if (reader.timeUs < (this.clock.reportedUs ?? Number.NEGATIVE_INFINITY) - CLOCK_SLACK_US) {
      this.close("the robot's clock went back");
      return false;
    }
    this.#askedAtUs = this.#askedAtUs.filter((askedAt) => askedAt > sentUs);
    this.clock.addReply(sentUs, reader.timeUs);
    this.#becomeReady();
    const awaited = this.#awaited;
    if (awaited && sentUs >= awaited.fromUs) {
      this.#awaited = undefined;
      awaited.onReply();
    }
    return this.#stage !== "closed";
  }
}
