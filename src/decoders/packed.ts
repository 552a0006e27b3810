// Payloads whose members lie at fixed offsets: WPILib's structs, and its numbers and their arrays.
import type { ChannelDecoder, FixedMember, Leaf, LeafKind, MemberFacts, Shape, Trace, Value } from "./contract.ts";
import { PayloadError } from "./errors.ts";
import { MAX_VALUES } from "./limits.ts";
import { DOUBLE, FLOAT } from "./primitives.ts";
import { listIndex, newRecord, viewOf } from "./values.ts";

interface Sized extends MemberFacts {
  size: number;
  /** How many members and elements it expands to. */
  values: number;
}

export type Packed = Sized &
  (
    | { kind: LeafKind; read(view: DataView, at: number): Leaf; masks?: number[] }
    | { kind: "record"; members: Map<string, { offset: number; layout: Packed }> }
    | { kind: "list"; element: Packed; length: number }
  );

export const packedList = (element: Packed, length: number, type = `${element.type}[${length}]`): Packed => ({
  kind: "list",
  type,
  element,
  length,
  size: element.size * length,
  values: 1 + element.values * length,
});

function read(layout: Packed, view: DataView, at: number): Value {
  if (layout.kind === "list") {
    const items: Value[] = [];
    for (let i = 0; i < layout.length; i++) items.push(read(layout.element, view, at + i * layout.element.size));
    return items;
  }
  if (layout.kind !== "record") return layout.read(view, at);
  const record = newRecord();
  for (const [name, member] of layout.members) record[name] = read(member.layout, view, at + member.offset);
  return record;
}

/** Visits the members that fit in the payload, and returns the path of the first that does not. */
function walk(layout: Packed, name: string, view: DataView, at: number, trace?: Trace): string[] | undefined {
  if (layout.kind !== "record" && layout.kind !== "list") {
    if (at + layout.size > view.byteLength) return [name];
    trace?.leaf(name, layout.type, layout.read(view, at), { start: at, end: at + layout.size, masks: layout.masks });
    return undefined;
  }
  trace?.enter(name, layout.type, at);
  let missing: string[] | undefined;
  if (layout.kind === "record") {
    for (const [key, member] of layout.members) missing ??= walk(member.layout, key, view, at + member.offset, trace);
  } else {
    for (let i = 0; i < layout.length && !missing; i++) {
      missing = walk(layout.element, String(i), view, at + i * layout.element.size, trace);
    }
  }
  if (missing) return [name, ...missing];
  trace?.leave(Math.min(at + layout.size, view.byteLength));
  return undefined;
}

function shapeOf(layout: Packed): Shape {
  const { type, labels, unit } = layout;
  if (layout.kind === "list") return { kind: "list", type, element: shapeOf(layout.element), length: layout.length };
  if (layout.kind !== "record") return { kind: layout.kind, type, labels, unit };
  const members = new Map([...layout.members].map(([name, member]) => [name, shapeOf(member.layout)]));
  return { kind: "record", type, members };
}

function memberOf(root: Packed, path: readonly string[]): FixedMember | undefined {
  let layout = root;
  let offset = 0;
  for (const step of path) {
    if (layout.kind === "list") {
      const index = listIndex(step);
      if (!(index < layout.length)) return undefined;
      offset += index * layout.element.size;
      layout = layout.element;
    } else {
      const member = layout.kind === "record" ? layout.members.get(step) : undefined;
      if (!member) return undefined;
      offset += member.offset;
      layout = member.layout;
    }
  }
  if (layout.kind === "list" || layout.kind === "record") return undefined;
  const readLeaf = layout.read;
  return {
    end: offset + layout.size,
    read: offset === 0 ? readLeaf : (view, at) => readLeaf(view, at + offset),
    plain: readLeaf === DOUBLE.read ? "double" : readLeaf === FLOAT.read ? "float" : undefined,
  };
}

function decoderOf(layoutFor: (size: number) => Packed, refuse: (size: number) => string | undefined): ChannelDecoder {
  return {
    decode(payload: Uint8Array, trace?: Trace): Value {
      const view = viewOf(payload);
      const layout = layoutFor(payload.length);
      const refusal = refuse(payload.length);
      const missing = refusal || trace ? walk(layout, "", view, 0, trace) : undefined;
      if (refusal) throw new PayloadError(refusal, Math.min(payload.length, layout.size), missing?.slice(1));
      return read(layout, view, 0);
    },
    shape: (largestPayload) => shapeOf(layoutFor(largestPayload)),
    fixed: { refuse, member: (path) => memberOf(layoutFor(Number.MAX_SAFE_INTEGER), path) },
  };
}

/** One value. WPILib's readers ignore bytes after a struct, but not after a number. */
export function packedDecoder(layout: Packed): ChannelDecoder {
  const fits = (size: number): boolean => size === layout.size || (size > layout.size && layout.kind === "record");
  return decoderOf(
    () => layout,
    (size) => (fits(size) ? undefined : `the payload has ${size} bytes, but ${layout.type} takes ${layout.size}`),
  );
}

const LISTED_PAST_LIMIT = 1000;

/** Values back to back, with no count. */
export function packedArrayDecoder(element: Packed): ChannelDecoder {
  const longest = Math.floor(MAX_VALUES / element.values);
  const lengthOf = (size: number): number => (element.size === 0 ? 0 : Math.ceil(size / element.size));
  const isTooLong = (size: number): boolean => size > longest * element.size && element.size > 0;
  const decoder = decoderOf(
    (size) => packedList(element, Math.min(longest, lengthOf(size)), `${element.type}[]`),
    (size) => {
      if (isTooLong(size)) return `it has over the limit of ${MAX_VALUES} values`;
      if (size === 0 || size % element.size === 0) return undefined;
      return `the payload has ${size} bytes, which is not a whole number of ${element.type} (${element.size} bytes each)`;
    },
  );
  // A payload that is refused must not give its channel millions of members; the others' first ones are listed.
  const listed = (size: number): number =>
    isTooLong(size) ? Math.ceil(LISTED_PAST_LIMIT / element.values) : lengthOf(size);
  return { ...decoder, shape: (size) => shapeOf(packedList(element, listed(size), `${element.type}[]`)) };
}
