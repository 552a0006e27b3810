import type WebSocket from "ws";
import type { Properties, SubscribeOptions, Value } from "../networktables/protocol.ts";

/** Where ntcore starts a new message. */
const MESSAGE_BYTES = 1400;
/** A client that has stopped reading is dropped before it costs more memory than this. */
const MOST_BUFFERED_BYTES = 32 << 20;

export interface ServerTopic {
  readonly id: number;
  readonly name: string;
  readonly type: string;
  properties: Properties;
  publishers: number;
  cached?: { timeUs: number; value: Value; encoded: Buffer };
}

interface Subscription {
  topics: string[];
  options: SubscribeOptions;
}

const covers = ({ topics, options }: Subscription, topic: ServerTopic): boolean =>
  topics.some((name) => (options.prefix ? topic.name.startsWith(name) : topic.name === name));

/** One client of the server: what it asked for, what it was told, and what is about to be sent to it. */
export class ServerPeer {
  readonly published = new Map<unknown, ServerTopic>();
  readonly #webSocket: WebSocket;
  readonly #subscriptions = new Map<unknown, Subscription>();
  readonly #announced = new Set<ServerTopic>();
  readonly #receiving = new Set<ServerTopic>();
  #values: Buffer[] = [];
  #valueBytes = 0;

  constructor(webSocket: WebSocket) {
    this.#webSocket = webSocket;
  }

  /** Without a subscription, ends the one by that id. Offering every topic again would stall a client that has hundreds. */
  subscribe(uid: unknown, subscription: Subscription | undefined, topics: Iterable<ServerTopic>): void {
    const changed = [this.#subscriptions.get(uid), subscription].filter((one) => one !== undefined);
    if (subscription) this.#subscriptions.set(uid, subscription);
    else this.#subscriptions.delete(uid);
    for (const topic of topics) if (changed.some((one) => covers(one, topic))) this.offer(topic);
  }

  /** Brings the client up to date on a topic, after either the topic or the subscriptions have changed. */
  offer(topic: ServerTopic): void {
    const matching = [...this.#subscriptions.values()].filter((one) => covers(one, topic));
    if (matching.length > 0 && !this.#announced.has(topic)) this.announce(topic);
    if (matching.every(({ options }) => options.topicsonly)) {
      this.#receiving.delete(topic);
    } else if (!this.#receiving.has(topic)) {
      this.#receiving.add(topic);
      if (topic.cached) this.sendBinary(topic.cached.encoded);
    }
  }

  announce(topic: ServerTopic, pubuid?: unknown): void {
    const { name, id, type, properties } = topic;
    this.#announced.add(topic);
    this.#sendControl("announce", { name, id, type, properties, pubuid });
  }

  unannounce(topic: ServerTopic): void {
    this.#receiving.delete(topic);
    if (this.#announced.delete(topic)) this.#sendControl("unannounce", { name: topic.name, id: topic.id });
  }

  sendProperties(topic: ServerTopic, update: Properties, ack: boolean): void {
    if (this.#announced.has(topic)) this.#sendControl("properties", { name: topic.name, update, ...(ack && { ack }) });
  }

  sendValue(topic: ServerTopic, encoded: Buffer): void {
    if (this.#receiving.has(topic)) this.sendBinary(encoded);
  }

  sendBinary(encoded: Buffer): void {
    if (this.#valueBytes + encoded.length > MESSAGE_BYTES) this.#flush();
    if (this.#values.push(encoded) === 1) queueMicrotask(() => this.#flush());
    this.#valueBytes += encoded.length;
  }

  #sendControl(method: string, params: object): void {
    this.#flush();
    this.#webSocket.send(JSON.stringify([{ method, params }]));
  }

  #flush(): void {
    if (this.#values.length === 0) return;
    if (this.#webSocket.bufferedAmount > MOST_BUFFERED_BYTES) this.#webSocket.terminate();
    else this.#webSocket.send(Buffer.concat(this.#values));
    this.#values = [];
    this.#valueBytes = 0;
  }
}
