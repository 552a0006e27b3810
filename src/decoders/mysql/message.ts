import { countOf, type PayloadReader } from "../reading/payload-reader.ts";
import { type Member, memberNamed, type WireType } from "../reading/wire-type.ts";
import { newRecord, type RecordValue } from "../values.ts";
import { readUnsigned } from "./integers.ts";

export class MessageType implements WireType {
  readonly type: string;
  readonly leastBytes = 2;
  /** Filled in after construction, as a message may hold itself. */
  readonly fields: Member[] = [];

  constructor(name: string) {
    this.type = name;
  }

  child(name: string): WireType | undefined {
    return memberNamed(this.fields, name);
  }

  /** As an element of a container. */
  read(reader: PayloadReader): RecordValue {
    return this.readFrom(reader, reader.at);
  }

  /** `start` is where the size is measured from: the version, the field's id or the size itself. */
  readFrom(reader: PayloadReader, start: number): RecordValue {
    reader.enter(this.type, start);
    const end = this.#readHeader(reader, start);
    const record = newRecord();
    let nextId = 0;
    // The writer sometimes understates the size, so a field that begins before the end may finish after it.
    while (reader.at < end) {
      const fieldStart = reader.at;
      reader.member(undefined);
      const id = Number(readUnsigned(reader));
      if (id >= this.fields.length) {
        reader.at = Math.max(reader.at, end);
        reader.aside("newer fields", "skipped", `from id ${id}`, fieldStart);
        break;
      }
      if (id < nextId) throw reader.error(`field ${id} comes after field ${nextId - 1}`, fieldStart);
      nextId = id + 1;
      const { name, wire } = this.fields[id];
      reader.member(name);
      reader.expect(1);
      record[name] = wire instanceof MessageType ? wire.readFrom(reader, fieldStart) : wire.read(reader);
    }
    reader.leave();
    return record;
  }

  /** Returns the declared end. */
  #readHeader(reader: PayloadReader, start: number): number {
    const sizeAt = reader.at;
    const size = readUnsigned(reader);
    reader.aside("size", "uint", size, sizeAt);
    const end = start + Number(size);
    if (end > reader.end)
      throw reader.error(`the size is ${size}, with ${countOf(reader.end - start, "byte")} left`, sizeAt);

    const neededAt = reader.at;
    const needed = readUnsigned(reader);
    reader.aside("fields that must be known", "uint", needed, neededAt);
    if (end < reader.at) throw reader.error(`the size is ${size}, which is less than the header`, sizeAt);
    if (needed > this.fields.length) {
      const known = countOf(this.fields.length, "field");
      throw reader.error(
        `field ${BigInt(needed) - 1n} may not be ignored, but ${this.type} has only ${known}`,
        neededAt,
      );
    }
    return end;
  }
}
