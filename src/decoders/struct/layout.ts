import { SchemaError } from "../errors.ts";
import { MAX_DEPTH, MAX_VALUES } from "../limits.ts";
import { type Packed, packedList } from "../packed.ts";
import { STRUCT_PRIMITIVES } from "../primitives.ts";
import { builtInUnit } from "./built-in.ts";
import { bitField, charArray } from "./leaves.ts";
import { type Declaration, parseStructSchema } from "./parser.ts";

type Refuse = (reason: string) => SchemaError;

/** What people who think in Java or C++ write by mistake. */
const LIKELY_MEANT = new Map([
  ["int", "int32"],
  ["integer", "int32"],
  ["uint", "uint32"],
  ["long", "int64"],
  ["short", "int16"],
  ["byte", "int8"],
  ["boolean", "bool"],
  ["string", "char name[size]"],
]);

function unknownType(type: string): string {
  const plain = type.toLowerCase().replace(/_t$/, "");
  const meant = STRUCT_PRIMITIVES.has(plain) ? plain : LIKELY_MEANT.get(plain);
  return meant ? `the type "${type}" is unknown; did you mean "${meant}"?` : `there is no schema for struct "${type}"`;
}

/** Hands out offsets, packing neighbouring bit-fields into shared units. */
class Packer {
  size = 0;
  #unitSize = 0;
  #bitsUsed = 0;

  whole(size: number): number {
    this.#unitSize = 0;
    this.size += size;
    return this.size - size;
  }

  /** Returns the position in bits. A bool joins an open unit of any width. */
  bits(unitSize: number, width: number, isBool: boolean): number {
    const joins = (isBool || unitSize === this.#unitSize) && this.#bitsUsed + width <= this.#unitSize * 8;
    if (!joins) {
      this.size += unitSize;
      this.#unitSize = unitSize;
      this.#bitsUsed = 0;
    }
    this.#bitsUsed += width;
    return (this.size - this.#unitSize) * 8 + this.#bitsUsed - width;
  }
}

function placeBitField(type: string, width: number, packer: Packer, refuse: Refuse): [offset: number, Packed] {
  const base = STRUCT_PRIMITIVES.get(type);
  if (!base || base.kind === "number") throw refuse(`a bit-field must be an integer or bool, not ${type}`);
  const widest = base.kind === "boolean" ? 1 : base.size * 8;
  if (width > widest) throw refuse(`a bit-field of ${width} bits does not fit in ${type}, which has ${widest}`);
  const bit = packer.bits(base.size, width, base.kind === "boolean");
  return [Math.floor(bit / 8), bitField(type, base, bit % 8, width)];
}

/** Works out where each member of a struct lies, reading the schemas that it needs as it meets them. */
export class StructLayouts {
  readonly #textOf: (name: string) => string | undefined;
  readonly #finished = new Map<string, Packed>();
  readonly #depths = new Map<Packed, number>();
  readonly #open: string[] = [];

  constructor(textOf: (name: string) => string | undefined) {
    this.#textOf = textOf;
  }

  of(name: string, refuse: Refuse = (reason) => new SchemaError(reason)): Packed {
    const tooDeep = `structs are nested deeper than the limit of ${MAX_DEPTH}`;
    let layout = this.#finished.get(name);
    if (!layout) {
      if (this.#open.includes(name)) throw refuse(`a struct contains itself: ${[...this.#open, name].join(" > ")}`);
      if (this.#open.length >= MAX_DEPTH) throw refuse(tooDeep);
      const text = this.#textOf(name);
      if (text === undefined) throw refuse(unknownType(name));
      this.#open.push(name);
      layout = this.#arrange(name, text);
      this.#open.pop();
      this.#finished.set(name, layout);
    }
    if (this.#depthOf(layout) > MAX_DEPTH) throw refuse(tooDeep);
    return layout;
  }

  #depthOf(layout: Packed): number {
    return this.#depths.get(layout.kind === "list" ? layout.element : layout) ?? 0;
  }

  #arrange(structName: string, text: string): Packed {
    const schemaName = `struct ${structName}`;
    const members = new Map<string, { offset: number; layout: Packed }>();
    const packer = new Packer();
    let values = 1;
    let depth = 0;
    for (const declaration of parseStructSchema(schemaName, text)) {
      const refuse: Refuse = (reason) => SchemaError.at(schemaName, text, declaration.at, reason);
      if (members.has(declaration.name)) throw refuse(`there are two members called "${declaration.name}"`);
      const [offset, layout] = this.#place(structName, declaration, packer, refuse);
      members.set(declaration.name, { offset, layout });
      depth = Math.max(depth, this.#depthOf(layout));
      values += layout.values;
      if (values > MAX_VALUES) throw refuse(`the struct expands to more than the limit of ${MAX_VALUES} values`);
    }
    const struct: Packed = { kind: "record", type: structName, members, size: packer.size, values };
    this.#depths.set(struct, depth + 1);
    return struct;
  }

  #place(structName: string, declaration: Declaration, packer: Packer, refuse: Refuse): [offset: number, Packed] {
    const { type, name, arrayLength, bitWidth } = declaration;
    const primitive = STRUCT_PRIMITIVES.get(type);
    // WPILib lets an enum pass on any type, but it only means something on an integer.
    const hasLabels = primitive?.kind === "integer" && Object.keys(declaration.labels ?? {}).length > 0;
    const labels = hasLabels ? declaration.labels : undefined;
    if (bitWidth !== undefined) {
      const [offset, layout] = placeBitField(type, bitWidth, packer, refuse);
      return [offset, { ...layout, labels }];
    }
    let layout: Packed;
    if (type === "char") {
      layout = charArray(arrayLength);
    } else {
      const unit = builtInUnit(structName, name);
      // Not spread, which gives each member a hidden class of its own and makes a wide struct four times slower to read.
      const element = primitive
        ? { kind: primitive.kind, size: primitive.size, read: primitive.read, type, labels, unit, values: 1 }
        : this.of(type, refuse);
      layout = arrayLength === undefined ? element : packedList(element, arrayLength);
    }
    return [packer.whole(layout.size), layout];
  }
}
