import type { Value } from "../contract.ts";
import type { PayloadReader } from "../reading/payload-reader.ts";
import { traceValue } from "../reading/trace-value.ts";
import type { DescribedType, WireType } from "../reading/wire-type.ts";
import { isRecord, newRecord, type RecordValue } from "../values.ts";
import { DELIMITED, type ProtoScalar, readTag, readVarint, START_GROUP, skipField } from "./wire.ts";

export interface ProtoField {
  name: string;
  /** Of one value. */
  type: string;
  content: ProtoScalar | ProtoMessage;
  labels?: Record<string, string>;
  repeated: boolean;
  /** When it is not on the wire it is absent, rather than zero. */
  hasPresence: boolean;
  /** The fields of its oneof, itself included. */
  oneof?: string[];
}

export class ProtoMessage implements WireType {
  readonly type: string;
  readonly leastBytes = 0;
  /** By number. Filled in after construction, as a message may hold itself. */
  readonly fields = new Map<number, ProtoField>();
  /** It is the key and value of a map. */
  isMapEntry = false;

  constructor(name: string) {
    this.type = name;
  }

  child(name: string): DescribedType | undefined {
    const field = [...this.fields.values()].find((candidate) => candidate.name === name);
    if (!field) return undefined;
    const { content, type, labels } = field;
    const one: DescribedType = content instanceof ProtoMessage ? content : { type, labels };
    if (!field.repeated) return one;
    const element = isMap(field) ? one.child?.("value") : one;
    return { type: typeOfField(field), child: () => element };
  }

  read(reader: PayloadReader): RecordValue {
    return this.#readFields(reader, reader.at, undefined);
  }

  /** A message that comes again is merged into `earlier`. A group runs to `endTag`. */
  #readFields(reader: PayloadReader, start: number, earlier: Value | undefined, endTag?: number): RecordValue {
    const record = isRecord(earlier) ? earlier : this.#defaults(reader);
    const seen = reader.trace && new Set<ProtoField>();
    // The elements of a list come as fields of their own; neighbours are traced as one list.
    let openList: ProtoField | undefined;
    reader.enter(this.type, start);
    while (endTag !== undefined || reader.left > 0) {
      const tagAt = reader.at;
      reader.member(undefined);
      const tag = readTag(reader);
      const field = this.fields.get(tag >>> 3);
      if (openList && field !== openList) {
        reader.leave(tagAt);
        openList = undefined;
      }
      if (tag === endTag) break;
      if (!field || !fitsEncoding(field, tag & 7)) {
        skipField(reader, tag);
        if (seen) reader.aside(`field ${tag >>> 3}`, field ? `not a ${field.type}` : "unknown", "skipped", tagAt);
        continue;
      }
      seen?.add(field);
      if (!field.repeated) {
        reader.member(field.name);
        if (field.oneof) for (const other of field.oneof) if (other !== field.name) delete record[other];
        record[field.name] = ProtoMessage.#readOne(reader, field, tag, tagAt, record[field.name]);
        continue;
      }
      if (!openList) {
        reader.member(field.name);
        reader.enter(seen ? typeOfField(field) : "", tagAt);
        openList = field;
      }
      ProtoMessage.#readElements(reader, field, tag, tagAt, record[field.name]);
    }
    if (openList) reader.leave();
    if (reader.trace && !earlier) {
      for (const field of this.fields.values()) {
        const zero = record[field.name];
        if (!seen?.has(field) && zero !== undefined)
          traceValue(reader.trace, field.name, typeOfField(field), zero, reader.at);
      }
    }
    reader.leave();
    return record;
  }

  #defaults(reader: PayloadReader): RecordValue {
    const record = newRecord();
    reader.expect(this.fields.size);
    for (const field of this.fields.values()) {
      if (field.repeated) record[field.name] = isMap(field) ? newRecord() : [];
      else if (!(field.content instanceof ProtoMessage) && (!field.hasPresence || this.isMapEntry)) {
        record[field.name] = field.content.zero;
      }
    }
    return record;
  }

  static #readOne(reader: PayloadReader, field: ProtoField, tag: number, start: number, earlier?: Value): Value {
    const { content } = field;
    if (!(content instanceof ProtoMessage)) return reader.leaf(field.type, content.read(reader), start);
    if ((tag & 7) === START_GROUP) return content.#readFields(reader, start, earlier, tag + 1);
    const outerEnd = reader.narrow(readVarint(reader));
    const record = content.#readFields(reader, start, earlier);
    reader.widen(outerEnd);
    return record;
  }

  static #readElements(reader: PayloadReader, field: ProtoField, tag: number, start: number, into?: Value): void {
    const { content } = field;
    reader.expect(1);
    if (!Array.isArray(into)) {
      reader.member("entry");
      const { key, value } = ProtoMessage.#readOne(reader, field, tag, start) as RecordValue;
      const valueType = (content as ProtoMessage).fields.get(2)?.content;
      (into as RecordValue)[String(key)] =
        value ?? (valueType instanceof ProtoMessage ? valueType.#defaults(reader) : null);
    } else if (content instanceof ProtoMessage || content.encoding === (tag & 7)) {
      reader.member(into.length);
      into.push(ProtoMessage.#readOne(reader, field, tag, start));
    } else {
      const outerEnd = reader.narrow(readVarint(reader));
      while (reader.left > 0) {
        reader.expect(1);
        reader.member(into.length);
        into.push(ProtoMessage.#readOne(reader, field, tag, reader.at));
      }
      reader.widen(outerEnd);
    }
  }
}

const isMap = ({ content, repeated }: ProtoField): boolean =>
  repeated && content instanceof ProtoMessage && content.isMapEntry;

export function typeOfField(field: ProtoField): string {
  if (!isMap(field)) return field.repeated ? `repeated ${field.type}` : field.type;
  const { fields } = field.content as ProtoMessage;
  return `map<${fields.get(1)?.type}, ${fields.get(2)?.type}>`;
}

/** Like protobuf's own parsers, take a field that is encoded in another way for an unknown one. */
function fitsEncoding({ content, repeated }: ProtoField, encoding: number): boolean {
  if (content instanceof ProtoMessage) return encoding === DELIMITED || encoding === START_GROUP;
  return encoding === content.encoding || (repeated && encoding === DELIMITED);
}
