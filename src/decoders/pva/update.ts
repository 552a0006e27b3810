import type { Value } from "../contract.ts";
import type { PayloadReader } from "../reading/payload-reader.ts";
import { traceValue } from "../reading/trace-value.ts";
import { isRecord, newRecord, type RecordValue } from "../values.ts";
import { readBitSet } from "./basics.ts";
import type { PvaType } from "./types.ts";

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
    const changed = this.#changed;
    while (this.#next < changed.length && changed[this.#next] < bit) this.#next++;
    const nextChanged = this.#next < changed.length ? changed[this.#next] : -1;
    if (nextChanged === bit) return reader && type.read(reader);
    if (nextChanged > bit && nextChanged < bit + type.bits)
      return this.#structure(type, bit, isRecord(earlier) ? earlier : undefined);
    if (reader?.trace && earlier !== undefined) {
      traceValue(reader.trace, reader.memberName, type.type, earlier, reader.at);
    }
    return earlier;
  }

  #structure(type: PvaType, firstBit: number, earlier: RecordValue | undefined): RecordValue {
    // `newRecord` makes a hash table, which is slower for records that are all alike.
    const merged: RecordValue = Object.setPrototypeOf({}, null);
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

/** A structure that is sent a part at a time, with what is known of its value. */
export interface Merged {
  readonly type: PvaType;
  value: Value | undefined;
}

/** With `zeroFill`, a field that was never sent is zero; otherwise it is left out. */
export const startMerging = (type: PvaType, zeroFill: boolean): Merged => ({
  type,
  value: zeroFill ? type.zero() : undefined,
});

/** Reads the changed BitSet and those fields into `merged`. The update counts only if `readEnd` takes what follows. */
export function readUpdate(reader: PayloadReader, merged: Merged, readEnd: (reader: PayloadReader) => void): Value {
  const { type, value: earlier } = merged;
  merged.value = undefined;
  const changed = readNamedBitSet(reader, "changed");
  try {
    const value = new Merge(changed, reader).field(type, 0, earlier);
    readEnd(reader);
    merged.value = value;
    return value ?? newRecord();
  } catch (error) {
    // The fields that this update was to change are now unknown, and the others still hold.
    merged.value = new Merge(changed).field(type, 0, earlier);
    throw error;
  }
}

export function readOverrun(reader: PayloadReader): void {
  readNamedBitSet(reader, "overrun");
}
