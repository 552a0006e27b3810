import type { Leaf, LeafKind, Shape, Value } from "../../decoders/contract.ts";
import { isRecord } from "../../decoders/values.ts";
import { canShow, isLeaf, MAX_FOUND_MEMBERS, mergeShapes, NO_SHAPE } from "./shapes.ts";

const LONGEST_TUPLE = 32;

function kindOf(value: Leaf): LeafKind {
  if (typeof value === "number") return Number.isInteger(value) ? "integer" : "number";
  if (typeof value === "bigint") return "integer";
  return typeof value === "boolean" ? "boolean" : typeof value === "string" ? "text" : "bytes";
}

/** A short array of unlike things, such as `[12.5, "ok"]`, keeps a shape for each, so that its numbers still plot. */
function arrayShape(type: string, elements: Shape[], length: number): Shape {
  const sorts = new Set(
    elements.filter((shape) => shape !== NO_SHAPE).map(({ kind }) => (kind === "integer" ? "number" : kind)),
  );
  if (sorts.size > 1 && length <= LONGEST_TUPLE) {
    return { kind: "record", type, members: new Map(elements.map((shape, i) => [String(i), shape])) };
  }
  return { kind: "list", type, element: elements.reduce(mergeShapes, NO_SHAPE), length };
}

/** A shape that is still being found. It grows in place, since it is shown every sample of a channel. */
export class FoundShape {
  #kind?: LeafKind;
  #members?: Map<string, FoundShape>;
  /** One for each of an array's first elements, and one for all the rest. */
  #elements?: FoundShape[];
  #length = 0;

  /** Returns whether the shape grew. */
  add(value: Value | undefined): boolean {
    if (isLeaf(value)) {
      const kind = kindOf(value);
      if (this.#kind === kind || (this.#kind && canShow(this.#kind, kind))) return false;
      this.#kind = kind;
      return true;
    }
    if (Array.isArray(value)) {
      let grew = !this.#elements || value.length > this.#length;
      this.#elements ??= [];
      this.#length = Math.max(this.#length, value.length);
      for (let i = 0; i < value.length; i++) {
        const slot = Math.min(i, LONGEST_TUPLE);
        this.#elements[slot] ??= new FoundShape();
        grew = this.#elements[slot].add(value[i]) || grew;
      }
      return grew;
    }
    if (!isRecord(value)) return false;
    let grew = !this.#members;
    this.#members ??= new Map();
    for (const name in value) {
      if (!this.#members.has(name) && this.#members.size < MAX_FOUND_MEMBERS) this.#members.set(name, new FoundShape());
      grew = this.#members.get(name)?.add(value[name]) || grew;
    }
    return grew;
  }

  toShape(describe: (path: string[]) => Partial<Shape> | undefined, path: string[] = []): Shape {
    const { type, labels, unit } = describe(path) ?? {};
    let shape: Shape = this.#kind ? { kind: this.#kind, type: type ?? this.#kind, labels, unit } : NO_SHAPE;
    if (this.#elements) {
      const elements = this.#elements.map((element, i) => element.toShape(describe, [...path, String(i)]));
      shape = mergeShapes(shape, arrayShape(type ?? "array", elements, this.#length));
    }
    if (this.#members) {
      const members = new Map<string, Shape>();
      for (const [name, member] of this.#members) members.set(name, member.toShape(describe, [...path, name]));
      shape = mergeShapes(shape, { kind: "record", type: type ?? "object", members });
    }
    return shape;
  }
}
