import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { decodeMulti } from "@msgpack/msgpack";
import { type WebSocket, WebSocketServer } from "ws";
import {
  CLOCK_ID,
  type ControlMessage,
  encodeValue,
  isObject,
  PROTOCOL_4_0,
  PROTOCOL_4_1,
  PROTOCOL_CLOCK,
  type Properties,
  parseControlMessages,
  typeNumberOf,
  updatedProperties,
  type Value,
} from "../networktables/protocol.ts";
import { localUs } from "../networktables/server-clock.ts";
import { ServerPeer, type ServerTopic } from "./server-peer.ts";

const PING_MS = 200;

export interface ServerOptions {
  /** By default, a free one. */
  port?: number;
  /** What the server's clock shows when it starts. */
  startUs?: number;
  /** The subprotocols that it speaks, best first. */
  protocols?: string[];
}

/** A NetworkTables 4 server on loopback. Like ntcore for a client on its own machine, it sends every value at once. */
export class NetworkTablesServer {
  readonly #sockets: WebSocketServer;
  readonly #topics = new Map<string, ServerTopic>();
  readonly #peers = new Set<ServerPeer>();
  readonly #zeroUs: number;
  #lastId = 0;

  static async start(options: ServerOptions = {}): Promise<NetworkTablesServer> {
    const server = new NetworkTablesServer(options);
    await once(server.#sockets, "listening");
    return server;
  }

  private constructor({ port = 0, startUs = 0, protocols = [PROTOCOL_4_1, PROTOCOL_4_0] }: ServerOptions) {
    this.#zeroUs = localUs() - startUs;
    this.#sockets = new WebSocketServer({
      host: "127.0.0.1",
      port,
      maxPayload: 2 << 20,
      handleProtocols: (offered) => [...protocols, PROTOCOL_CLOCK].find((protocol) => offered.has(protocol)) ?? false,
    });
    this.#sockets.on("connection", (webSocket) => this.#accept(webSocket));
  }

  get port(): number {
    return (this.#sockets.address() as AddressInfo).port;
  }

  nowUs(): number {
    return localUs() - this.#zeroUs;
  }

  /** Makes the server itself a publisher. The first publisher fixes a topic's type. */
  publish(name: string, type: string, properties: Properties = {}): ServerTopic {
    const topic = this.#addPublisher(name, type, properties);
    for (const peer of this.#peers) peer.offer(topic);
    return topic;
  }

  unpublish(topic: ServerTopic): void {
    topic.publishers--;
    this.#removeIfUnused(topic);
  }

  set(topic: ServerTopic, value: Value, timeUs = this.nowUs(), from?: ServerPeer): void {
    const encoded = encodeValue(topic.id, timeUs, typeNumberOf(topic.type), value);
    const isNewest = !topic.cached || timeUs >= topic.cached.timeUs;
    if (isNewest && topic.properties.cached !== false) topic.cached = { timeUs, value, encoded };
    for (const peer of this.#peers) if (peer !== from) peer.sendValue(topic, encoded);
  }

  close(): Promise<void> {
    for (const webSocket of this.#sockets.clients) webSocket.terminate();
    return new Promise((done) => this.#sockets.close(() => done()));
  }

  #addPublisher(name: string, type: string, properties: Properties): ServerTopic {
    const topic = this.#topics.get(name) ?? { id: ++this.#lastId, name, type, properties, publishers: 0 };
    this.#topics.set(name, topic);
    topic.publishers++;
    return topic;
  }

  #removeIfUnused(topic: ServerTopic): void {
    if (topic.publishers > 0 || topic.properties.retained || topic.properties.persistent) return;
    this.#topics.delete(topic.name);
    for (const peer of this.#peers) peer.unannounce(topic);
  }

  #accept(webSocket: WebSocket): void {
    const peer = new ServerPeer(webSocket);
    const pings = webSocket.protocol === PROTOCOL_4_1 ? setInterval(() => webSocket.ping(), PING_MS) : undefined;
    this.#peers.add(peer);
    webSocket.on("error", () => webSocket.terminate());
    webSocket.on("close", () => {
      clearInterval(pings);
      this.#peers.delete(peer);
      for (const topic of peer.published.values()) this.unpublish(topic);
    });
    webSocket.on("message", (message, isBinary) => {
      try {
        if (isBinary) this.#receiveValues(peer, message as Buffer);
        else for (const control of parseControlMessages(message.toString())) this.#receiveControl(peer, control);
      } catch {
        // As ntcore does: bad JSON is passed over, and a bad binary message ends the connection.
        if (isBinary) webSocket.close(1007, "binary decode error");
      }
    });
  }

  #receiveValues(peer: ServerPeer, message: Buffer): void {
    for (const entry of decodeMulti(message, { useBigInt64: true })) {
      const [id, timeUs, typeNumber, value] = entry as [number, number | bigint, number, Value];
      const topic = peer.published.get(id);
      if (id === CLOCK_ID) peer.sendBinary(encodeValue(CLOCK_ID, this.nowUs(), typeNumber, value));
      else if (topic && typeNumber === typeNumberOf(topic.type)) this.set(topic, value, Number(timeUs), peer);
    }
  }

  #receiveControl(peer: ServerPeer, { method, params }: ControlMessage): void {
    const { name, type, pubuid, subuid, topics, options, properties, update } = params;
    const named = this.#topics.get(String(name));
    const published = peer.published.get(pubuid);
    if (method === "subscribe" || method === "unsubscribe") {
      const subscription = Array.isArray(topics)
        ? { topics: topics.map(String), options: isObject(options) ? options : {} }
        : undefined;
      peer.subscribe(subuid, subscription, this.#topics.values());
    } else if (method === "publish" && typeof name === "string" && typeof type === "string" && !published) {
      const topic = this.#addPublisher(name, type, isObject(properties) ? properties : {});
      peer.published.set(pubuid, topic);
      peer.announce(topic, pubuid);
      for (const other of this.#peers) other.offer(topic);
    } else if (method === "unpublish" && published) {
      peer.published.delete(pubuid);
      this.unpublish(published);
    } else if (method === "setproperties" && named && isObject(update)) {
      named.properties = updatedProperties(named.properties, update);
      for (const other of this.#peers) other.sendProperties(named, update, other === peer);
      this.#removeIfUnused(named);
    }
  }
}
