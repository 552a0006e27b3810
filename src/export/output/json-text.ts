// Values as JSON, written straight into bytes.
import type { ChannelDecoder, FixedLayout, FixedMember, Shape, Value } from "../../decoders/contract.ts";
import { isRecord, newRecord, toHex } from "../../decoders/values.ts";
import { type ByteBuffer, Literal } from "../../platform/byte-buffer.ts";
import { childrenOf, findMember } from "../../recording/members/shapes.ts";

const [QUOTE, COMMA, COLON] = [34, 44, 58];
const MOST_TEMPLATE_LEAVES = 2000;

/** As the command prints values, but for the sign of zero, which is kept. */
export function writeJson(buffer: ByteBuffer, value: Value | undefined): void {
  if (typeof value === "number" && Number.isFinite(value)) {
    buffer.number(value);
  } else if (typeof value === "string") {
    buffer.text(JSON.stringify(value));
  } else if (Array.isArray(value)) {
    buffer.text("[");
    for (let i = 0; i < value.length; i++) {
      if (i > 0) buffer.byte(COMMA);
      writeJson(buffer, value[i]);
    }
    buffer.text("]");
  } else if (isRecord(value)) {
    buffer.text("{");
    const start = buffer.length;
    for (const [name, member] of Object.entries(value)) {
      if (member === undefined) continue;
      if (buffer.length > start) buffer.byte(COMMA);
      buffer.text(JSON.stringify(name));
      buffer.byte(COLON);
      writeJson(buffer, member);
    }
    buffer.text("}");
  } else if (typeof value === "number" || value instanceof Uint8Array || isHuge(value)) {
    buffer.byte(QUOTE);
    buffer.text(value instanceof Uint8Array ? toHex(value) : String(value));
    buffer.byte(QUOTE);
  } else {
    buffer.text(String(value ?? null));
  }
}

/** A number that JSON cannot hold. */
export const isSpelledAsText = (value: unknown): boolean =>
  (typeof value === "number" && !Number.isFinite(value)) || isHuge(value);

const isHuge = (value: unknown): boolean => typeof value === "bigint" && !Number.isSafeInteger(Number(value));

/** The value with each of its leaves or lists passed through `change`, which is also given its shape. */
export function mapValue(
  value: Value | undefined,
  shape: Shape | undefined,
  change: (value: Value | undefined, shape: Shape) => Value | undefined,
): Value | undefined {
  if (!shape) return value;
  const inner = (name: string): Shape | undefined =>
    shape.kind === "list" ? shape.element : shape.kind === "record" ? shape.members.get(name) : undefined;
  if (Array.isArray(value)) {
    return change(
      value.map((element, i) => mapValue(element, inner(String(i)), change) ?? null),
      shape,
    );
  }
  if (!isRecord(value)) return change(value, shape);
  const record = newRecord();
  for (const [name, member] of Object.entries(value)) record[name] = mapValue(member, inner(name), change);
  return record;
}

/** The JSON of a member of a fixed layout, as its leaves and the text between them, which spares decoding it. */
export class JsonTemplate {
  readonly #before: Literal[] = [];
  readonly #members: FixedMember[] = [];
  /** By the number of leaves: what ends the text there, if it can end there, as a list can after each element. */
  readonly #endings: (Literal | undefined)[] = [];

  /** Nothing for a member that is better decoded. */
  static of(decoder: ChannelDecoder, largestPayload: number, names: string[]): JsonTemplate | undefined {
    const root = decoder.shape?.(largestPayload);
    const shape = root && findMember(root, names)?.shape;
    const template = new JsonTemplate();
    return shape && decoder.fixed && template.#compile(decoder.fixed, shape, names) ? template : undefined;
  }

  /** False, and what was written must be taken back, for a payload that ends anywhere else, or has a number that is spelled as text. */
  write(buffer: ByteBuffer, view: DataView, start: number, size: number): boolean {
    const members = this.#members;
    const before = this.#before;
    let i = 0;
    for (; i < members.length && members[i].end <= size; i++) {
      buffer.literal(before[i]);
      const member = members[i];
      const value =
        member.plain === "double" ? view.getFloat64(start + member.end - 8, true) : member.read(view, start);
      if (typeof value === "number" && Number.isFinite(value)) buffer.number(value);
      else if (isSpelledAsText(value)) break;
      else writeJson(buffer, value);
    }
    const ending = members[i]?.end <= size ? undefined : this.#endings[i];
    if (ending) buffer.literal(ending);
    return ending !== undefined;
  }

  #compile(layout: FixedLayout, root: Shape, rootNames: string[]): boolean {
    let text = "";
    const walk = (shape: Shape, names: string[]): boolean => {
      if (shape.kind !== "list" && shape.kind !== "record") {
        const member = layout.member(names);
        if (!member || this.#members.push(member) > MOST_TEMPLATE_LEAVES) return false;
        this.#before.push(new Literal(text));
        text = "";
        return true;
      }
      const isList = shape.kind === "list";
      if (isList && shape.length > MOST_TEMPLATE_LEAVES) return false;
      text += isList ? "[" : "{";
      let comma = "";
      for (const [name, child] of childrenOf(shape)) {
        text += isList ? comma : `${comma}${JSON.stringify(name)}:`;
        comma = ",";
        if (!walk(child, [...names, name])) return false;
        if (isList && names.length === 0) this.#endings[this.#members.length] = new Literal(`${text}]`);
      }
      text += isList ? "]" : "}";
      return true;
    };
    if (!walk(root, rootNames) || this.#members.length === 0) return false;
    this.#endings[this.#members.length] = new Literal(text);
    return true;
  }
}
