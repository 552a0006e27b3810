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

/** One client of the server: what it asked for, what it was told, and what is about to be sent to it. */
export class ServerPeer {
  readonly published = new Map<unknown, ServerTopic>();
  readonly #webSocket: WebSocket;
  readonly #subscriptions = new Map<unknown, { topics: string[]; options: SubscribeOptions }>();
  readonly #announced = new Set<ServerTopic>();
  readonly #receiving = new Set<ServerTopic>();
  #values: Buffer[] = [];
  #valueBytes = 0;

  constructor(webSocket: WebSocket) {
    this.#webSocket = webSocket;
  }

  subscribe(uid: unknown, topics: string[], options: SubscribeOptions): void {
    this.#subscriptions.set(uid, { topics, options });
  }

  unsubscribe(uid: unknown): void {
    this.#subscriptions.delete(uid);
  }

  /** Brings the client up to date on a topic, after either the topic or the subscriptions have changed. */
  offer(topic: ServerTopic): void {
    const matching = [...this.#subscriptions.values()].filter(({ topics, options }) =>
      topics.some((name) => (options.prefix ? topic.name.startsWith(name) : topic.name === name)),
    );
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
