import type { Value } from "../contract.ts";
import { SchemaError } from "../errors.ts";
import { MAX_DEPTH } from "../limits.ts";
import type { PayloadReader } from "../reading/payload-reader.ts";
import { readScalar, type WireType } from "../reading/wire-type.ts";
import { primitiveType } from "./primitives.ts";

export interface Field extends WireType {
  /** Of a struct. */
  fields?: Field[];
  /** Of an array: the fields of one item. */
  item?: Field[];
  /** It takes all the bytes that are left. */
  greedy?: boolean;
  /** Its struct or payload may end before it. */
  optional?: boolean;
}

function readFields(reader: PayloadReader, fields: Field[]): Value {
  reader.expect(fields.length);
  const values: Value[] = [];
  for (const field of fields) {
    if (field.optional && reader.left === 0) break;
    reader.member(values.length);
    values.push(field.read(reader));
  }
  return reader.tuple(values);
}

/** Fields with no length before them. */
export function sequenceType(type: string, fields: Field[]): Field {
  return {
    type,
    fields,
    leastBytes: fields.reduce((sum, { leastBytes, optional }) => sum + (optional ? 0 : leastBytes), 0),
    greedy: fields.at(-1)?.greedy,
    child: (name) => fields[Number(name)],
    read(reader) {
      reader.enter(type);
      const values = readFields(reader, fields);
      reader.leave();
      return values;
    },
  };
}

function structType(type: string, fields: Field[]): Field {
  return {
    type,
    fields,
    leastBytes: 2,
    child: (name) => fields[Number(name)],
    read(reader) {
      reader.enter(type);
      const outerEnd = reader.narrow(readScalar.uint16(reader));
      const values = readFields(reader, fields);
      reader.skipRest("newer fields");
      reader.widen(outerEnd);
      reader.leave();
      return values;
    },
  };
}

function arrayType(type: string, item: Field[]): Field {
  const element = item.length === 1 ? item[0] : sequenceType(type.slice(2, -1), item);
  return {
    type,
    item,
    leastBytes: 0,
    greedy: true,
    child: () => element,
    read(reader) {
      const items: Value[] = [];
      reader.enter(type);
      while (reader.left > 0) {
        reader.member(items.length);
        reader.expect(1);
        items.push(element.read(reader));
      }
      reader.leave();
      return items;
    },
  };
}

/** In the signature of a property, which `owner` then names in errors, the fields after a `|` are optional. */
export function parseSignature(signature: string, owner?: string): Field[] {
  let at = 0;
  const error = (reason: string, where = at): SchemaError =>
    SchemaError.at(owner ?? "the signature", signature, where, reason);
  const atEnd = (): boolean => at === signature.length || signature[at] === ")";

  function parseFields(depth: number): Field[] {
    if (depth >= MAX_DEPTH) throw error(`nested more than ${MAX_DEPTH} levels deep`);
    const fields: Field[] = [];
    let optional = false;
    while (!atEnd()) {
      const start = at;
      const code = signature[at++];
      if (code === ".") continue;
      if (code === "|" && owner !== undefined) {
        optional = true;
        continue;
      }
      if (fields.at(-1)?.greedy) throw error("nothing can follow an array, unless that is wrapped in t(...)", start);
      const field: Field | undefined = "tTA".includes(code) ? parseCompound(code, depth) : primitiveType(code);
      if (!field)
        throw error(`"${code}" is not a type; the types are . b C c S s L l X x i 6 E e U d D t() A()`, start);
      if (code === "D" && !atEnd()) throw error("D takes the rest, so it must be last; d has a length", start);
      // V8 gives each copy a shape of its own, which makes reading many of them slow.
      fields.push(code === "D" || optional ? { ...field, greedy: field.greedy || code === "D", optional } : field);
    }
    return fields;
  }

  function parseCompound(code: string, depth: number): Field {
    const start = at - 1;
    if (signature[at] !== "(") throw error(`expected "(" after ${code}`);
    at++;
    const fields = parseFields(depth + 1);
    if (signature[at++] !== ")") throw error('this "(" is never closed', start + 1);
    const type = signature.slice(start, at);
    // The old T has a length only when something follows it.
    if (code !== "A") return code === "T" && atEnd() ? sequenceType(type, fields) : structType(type, fields);
    if (!fields.some(({ leastBytes, greedy }) => leastBytes > 0 || greedy)) {
      throw error("an array's items take no bytes, so it would never end", start);
    }
    return arrayType(type, fields);
  }

  const fields = parseFields(0);
  if (at < signature.length) throw error('this ")" closes nothing');
  return fields;
}
