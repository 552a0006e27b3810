// Working with the shapes of channels: merging them, and walking their members.
import type { Leaf, LeafKind, Shape, Value } from "../../decoders/contract.ts";
import { isRecord, listIndex } from "../../decoders/values.ts";

export type LeafShape = Extract<Shape, { kind: LeafKind }>;

/** A channel whose members are found by decoding shows at most this many names in one record. */
export const MAX_FOUND_MEMBERS = 100_000;

/** A list's count of elements is a member by this name, which globs do not find. */
export const LENGTH = "length";
const LENGTH_SHAPE: Shape = { kind: "integer", type: "length" };

export const isLeaf = (value: Value | undefined): value is Leaf =>
  value !== undefined && value !== null && (typeof value !== "object" || value instanceof Uint8Array);

export function leafShapeOf(shape: Shape): LeafShape | undefined {
  if (shape.kind === "list") return undefined;
  return shape.kind === "record" ? shape.leaf && leafShapeOf(shape.leaf) : shape;
}

export function childrenOf(shape: Shape): Iterable<[string, Shape]> {
  if (shape.kind === "record") return shape.members;
  return shape.kind === "list" ? Array.from({ length: shape.length }, (_, i) => [String(i), shape.element]) : [];
}

/** Each kind can show the values of those before it. */
const WIDENING: LeafKind[] = ["boolean", "integer", "number", "bytes", "text"];
export const canShow = (kind: LeafKind, other: LeafKind): boolean => WIDENING.indexOf(kind) >= WIDENING.indexOf(other);

/** Nothing seen yet: the element of an empty list. */
export const NO_SHAPE: Shape = { kind: "record", type: "", members: new Map() };

/** Gives `a` itself when it covers `b`, so that a change shows as another object. */
export function mergeShapes(a: Shape, b: Shape): Shape {
  if (a === b || b === NO_SHAPE) return a;
  if (a === NO_SHAPE) return b;
  if (a.kind === "list" && b.kind === "list") {
    const element = mergeShapes(a.element, b.element);
    return element === a.element && a.length >= b.length ? a : { ...a, element, length: Math.max(a.length, b.length) };
  }
  if (a.kind !== "list" && a.kind !== "record" && b.kind !== "list" && b.kind !== "record") {
    const wider = canShow(a.kind, b.kind) ? a : b;
    const addsLabels = Object.keys(b.labels ?? {}).some((value) => a.labels?.[value] === undefined);
    return addsLabels ? { ...wider, labels: { ...b.labels, ...a.labels } } : wider;
  }
  const members = new Map(childrenOf(a));
  let isSame = a.kind === "record";
  for (const [name, shape] of childrenOf(b)) {
    const known = members.get(name);
    if (!known && members.size >= MAX_FOUND_MEMBERS) continue;
    const merged = mergeShapes(known ?? NO_SHAPE, shape);
    isSame &&= merged === known;
    members.set(name, merged);
  }
  const leaf = mergeShapes(leafShapeOf(a) ?? NO_SHAPE, leafShapeOf(b) ?? NO_SHAPE);
  if (isSame && leaf === (leafShapeOf(a) ?? NO_SHAPE)) return a;
  return { kind: "record", type: a.type, members, leaf: leaf === NO_SHAPE ? undefined : leaf };
}

/** Follows the `/`-joined steps of a path. A member's own name may hold slashes too. */
export function findMember(shape: Shape, steps: readonly string[]): { names: string[]; shape: Shape } | undefined {
  if (steps.length === 0) return { names: [], shape };
  for (let taken = 1; taken <= (shape.kind === "record" ? steps.length : 1); taken++) {
    const name = steps.slice(0, taken).join("/");
    const isElement = shape.kind === "list" && listIndex(name) < shape.length;
    const child = shape.kind === "record" ? shape.members.get(name) : isElement ? shape.element : undefined;
    const found = child && findMember(child, steps.slice(taken));
    if (found) return { names: [name, ...found.names], shape: found.shape };
  }
  // A short list of unlike things has the shape of a record.
  const isList = shape.kind === "list" || (shape.kind === "record" && shape.members.has("0"));
  return isList && steps.length === 1 && steps[0] === LENGTH ? { names: [LENGTH], shape: LENGTH_SHAPE } : undefined;
}

export function memberValue(root: Value | undefined, names: readonly string[]): Value | undefined {
  let value = root;
  for (const name of names) {
    if (Array.isArray(value)) value = name === LENGTH ? value.length : value[Number(name)];
    else value = isRecord(value) && Object.hasOwn(value, name) ? value[name] : undefined;
  }
  return value;
}
