import {
  ARRAY,
  BYTES,
  type ControlMessage,
  DOUBLE,
  FLOAT,
  isObject,
  type Properties,
  STRING,
  typeNumberOf,
  updatedProperties,
} from "./protocol.ts";
import type { ValueReader } from "./value-reader.ts";

export interface Topic {
  readonly name: string;
  readonly type: string;
  properties: Properties;
  /** Received so far on this connection. */
  bytes: number;
  values: number;
}

/** Where one topic's news goes. */
export interface TopicSink {
  /** The payload is packed as in a .wpilog, and is only valid during the call. */
  value(timeUs: number, payload: Uint8Array, exactTimeUs?: bigint): void;
  propertiesChanged?(): void;
  unannounced?(): void;
}

export interface TopicListener {
  announced(topic: Topic): TopicSink;
  /** Something was left out. Problems of one kind share a key. */
  problem(key: string, text: string): void;
}

interface Slot extends Topic {
  readonly id: number;
  readonly typeNumber: number;
  sink?: TopicSink;
}

const isNumeric = (typeNumber: number): boolean => typeNumber % ARRAY >= DOUBLE && typeNumber % ARRAY <= FLOAT;

/** Like ntcore, takes one kind of number for another. */
function fits({ typeNumber, type }: Slot, sent: number): boolean {
  if (sent === typeNumber) return true;
  if (typeNumber === BYTES) return sent === STRING && type.endsWith("schema");
  return isNumeric(typeNumber) && isNumeric(sent) && typeNumber < ARRAY === sent < ARRAY;
}

/** The topics of one connection: ids mean nothing beyond it. */
export class TopicTable {
  readonly #listener: TopicListener;
  readonly #byId = new Map<number, Slot>();
  readonly #byName = new Map<string, Slot>();

  constructor(listener: TopicListener) {
    this.#listener = listener;
  }

  get all(): Iterable<Topic> {
    return this.#byName.values();
  }

  named(name: string): Topic | undefined {
    return this.#byName.get(name);
  }

  apply({ method, params: { name, id, type, properties, update } }: ControlMessage): void {
    if (typeof name !== "string") return;
    const known = this.#byName.get(name);
    if (method === "announce" && typeof id === "number" && typeof type === "string") {
      this.#announce(name, id, type, isObject(properties) ? properties : {});
    } else if (method === "unannounce" && known) {
      this.#remove(known);
    } else if (method === "properties" && known && isObject(update)) {
      known.properties = updatedProperties(known.properties, update);
      known.sink?.propertiesChanged?.();
    }
  }

  /** Takes the value that the reader has come to, which began at `start`. */
  deliver(reader: ValueReader, start: number): void {
    const slot = this.#byId.get(reader.id);
    if (!slot) {
      reader.skip();
      this.#listener.problem("unknown id", `Left out values for an id that the robot never announced (${reader.id})`);
      return;
    }
    let payload: Uint8Array | undefined;
    if (fits(slot, reader.typeNumber)) payload = reader.take(slot.typeNumber);
    else reader.skip();
    slot.bytes += reader.position - start;
    slot.values++;
    if (payload) slot.sink?.value(reader.timeUs, payload, reader.exactTimeUs);
    else this.#listener.problem(`type ${slot.name}`, `Left out values of ${slot.name} that are no ${slot.type}`);
  }

  #announce(name: string, id: number, type: string, properties: Properties): void {
    const known = this.#byName.get(name);
    if (known?.id === id && known.type === type) return;
    for (const replaced of new Set([known, this.#byId.get(id)])) if (replaced) this.#remove(replaced);
    const typeNumber = typeNumberOf(type);
    const slot: Slot = { name, id, type, typeNumber, properties, bytes: 0, values: 0, sink: undefined };
    this.#byId.set(id, slot);
    this.#byName.set(name, slot);
    slot.sink = this.#listener.announced(slot);
  }

  #remove(slot: Slot): void {
    this.#byId.delete(slot.id);
    this.#byName.delete(slot.name);
    slot.sink?.unannounced?.();
  }
}
