import type { ChannelDecoder, Trace, Value } from "../contract.ts";
import { PayloadError } from "../errors.ts";
import type { PayloadReader } from "../reading/payload-reader.ts";
import { traceValue } from "../reading/trace-value.ts";
import { describeMember } from "../reading/wire-type.ts";
import { isRecord, newRecord, type RecordValue } from "../values.ts";
import { readBitSet } from "./basics.ts";
import { Introspection, ONLY_ID, PvaReader, STRUCTURE, type TypeCache, WITH_ID } from "./introspection.ts";
import { outlineOf, type PvaType } from "./types.ts";

/**
 * Applies one update to a structure. What the update leaves alone is shared with the earlier value, which never changes.
 * Without a reader, the fields that the update names are dropped instead.
 */
class Merge {
  readonly #changed: number[];
  readonly #reader: PayloadReader | undefined;
  #next = 0;

  constructor(changed: number[], reader?: PayloadReader) {
    this.#changed = changed;
    this.#reader = reader;
  }

  field(type: PvaType, bit: number, earlier: Value | undefined): Value | undefined {
    const reader = this.#reader;
    while (this.#changed[this.#next] < bit) this.#next++;
    const nextChanged = this.#changed[this.#next];
    if (nextChanged === bit) return reader && type.read(reader);
    if (nextChanged < bit + type.bits) return this.#structure(type, bit, isRecord(earlier) ? earlier : undefined);
    if (reader?.trace && earlier !== undefined) {
      traceValue(reader.trace, reader.memberName, type.type, earlier, reader.at);
    }
    return earlier;
  }

  #structure(type: PvaType, firstBit: number, earlier: RecordValue | undefined): RecordValue {
    const merged = newRecord();
    let bit = firstBit + 1;
    this.#reader?.enter(type.type);
    for (const { name, wire } of type.members ?? []) {
      this.#reader?.member(name);
      const value = this.field(wire, bit, earlier?.[name]);
      if (value !== undefined) merged[name] = value;
      bit += wire.bits;
    }
    this.#reader?.leave();
    return merged;
  }
}

function readNamedBitSet(reader: PayloadReader, name: string): number[] {
  const start = reader.at;
  const bits = readBitSet(reader);
  if (reader.trace) reader.aside(name, "BitSet", `{${bits.join(", ")}}`, start);
  return bits;
}

interface MonitorState {
  cache: TypeCache;
  type: PvaType | undefined;
  value: Value | undefined;
}

/** With `zeroFill`, a field that was never sent is zero; otherwise it is left out. */
export function openMonitor(little: boolean, zeroFill: boolean): ChannelDecoder {
  const introspection = new Introspection();
  let type: PvaType | undefined;
  let value: Value | undefined;

  /** A sender that starts over describes its structure again. An update could only look so with a BitSet of 128 bytes. */
  function isDescription(payload: Uint8Array): boolean {
    if (payload[0] !== STRUCTURE && payload[0] !== WITH_ID && payload[0] !== ONLY_ID) return false;
    if (!type) return true;
    const trial = new Introspection();
    trial.cache = introspection.cache;
    const reader = new PvaReader(payload, little, trial);
    try {
      return trial.readType(reader)?.kind === "structure" && reader.left === 0;
    } catch (error) {
      if (error instanceof PayloadError) return false;
      throw error;
    }
  }

  function readDescription(reader: PayloadReader): null {
    const described = introspection.readType(reader);
    if (described?.kind !== "structure") throw reader.error("a monitor's type must be a structure", 0);
    reader.aside("type of the value", "description", described.type, 0);
    type = described;
    value = zeroFill ? described.zero() : undefined;
    return null;
  }

  function readUpdate(reader: PayloadReader): Value {
    if (!type) throw reader.error("the monitor's structure has not been described yet", 0);
    const earlier = value;
    value = undefined;
    const changed = readNamedBitSet(reader, "changed");
    try {
      const merged = new Merge(changed, reader).field(type, 0, earlier);
      readNamedBitSet(reader, "overrun");
      value = merged;
    } catch (error) {
      // The fields that this update was to change are now unknown, and the others still hold.
      value = new Merge(changed).field(type, 0, earlier);
      throw error;
    }
    return value ?? newRecord();
  }

  return {
    decode(payload: Uint8Array, trace?: Trace) {
      const reader = new PvaReader(payload, little, introspection, trace);
      const decoded = isDescription(payload) ? readDescription(reader) : readUpdate(reader);
      reader.skipRest("left over");
      return decoded;
    },
    describe: (path) => describeMember(type, path),
    get schemaText() {
      return type && outlineOf(type);
    },
    state: {
      save: (): MonitorState => ({ cache: introspection.cache, type, value }),
      restore(saved) {
        ({ cache: introspection.cache, type, value } = saved as MonitorState);
      },
      interrupt() {
        value = undefined;
      },
    },
  };
}
