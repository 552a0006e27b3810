import type { ChannelDecoder, Decoder, FixedMember, Shape } from "../contract.ts";
import { type Field, firmwareVersion, pathOf } from "../rev/fields.ts";
import { SPARK_FRAMES } from "../rev/frames.ts";
import { isRecord, newRecord, type RecordValue, viewOf } from "../values.ts";
import { revision2Frames } from "./revision-2.ts";
import { FIRMWARE_TYPE, FRAME_TYPE } from "./types.ts";

const FRAME_BYTES = 8;
const KINDS = { boolean: "boolean", int64: "integer", float: "number", double: "number" } as const;
const RENAMED = new Map([
  ["VOLTAGE", "InputVoltage"],
  ["CURRENT", "CurrentOutput"],
]);

/** As AdvantageScope spells it: `WARNING/EXT_EEPROM_WARNING` is `Warning/ExtEEPROMWarning`. */
function revision3Name(field: Field): string {
  const capitalised = (word: string): string =>
    /^(CAN|DRV|ESC|EEPROM)$/.test(word)
      ? word
      : word === "MAXMOTION"
        ? "MAXMotion"
        : word[0] + word.slice(1).toLowerCase();
  return (
    RENAMED.get(field.name) ??
    pathOf(field)
      .replace(/[A-Z]+/g, capitalised)
      .replaceAll("_", "")
  );
}

function fieldsOf(type: string): Field[] {
  const [, layout, index] = FRAME_TYPE.exec(type) ?? [];
  if (layout !== "r3") return revision2Frames(layout.startsWith("flex"), layout.endsWith("24"))[Number(index)] ?? [];
  return SPARK_FRAMES[Number(index)].map((field) => ({ ...field, name: revision3Name(field) }));
}

const refuseUnless = (bytes: number, size: number): string | undefined =>
  size === bytes ? undefined : `a frame has ${bytes} bytes, and this has ${size}`;

function checkedView(payload: Uint8Array, bytes: number): DataView {
  const refusal = refuseUnless(bytes, payload.length);
  if (refusal) throw new Error(refusal);
  return viewOf(payload);
}

/** A field's name has at most one folder. */
function shapeOf(type: string, fields: Field[]): Shape {
  const members = new Map<string, Shape>();
  const folders = new Map<string, Map<string, Shape>>();
  for (const field of fields) {
    const [first, second] = field.name.split("/");
    const leaf = { kind: KINDS[field.type], type: field.type, unit: field.unit };
    const folder = (folders.get(first) ?? new Map<string, Shape>()).set(second, leaf);
    folders.set(first, folder);
    members.set(first, second ? { kind: "record", type: first, members: folder } : leaf);
  }
  return { kind: "record", type, members };
}

function frameDecoder(type: string): ChannelDecoder {
  const fields = fieldsOf(type);
  const shape = shapeOf(type, fields);
  const member = (path: readonly string[]): FixedMember | undefined => {
    const field = fields.find(({ name }) => name === path.join("/"));
    return field && { end: FRAME_BYTES, read: field.read as FixedMember["read"] };
  };
  return {
    shape: () => shape,
    fixed: fields.some((field) => field.isOptional)
      ? undefined
      : { refuse: (size) => refuseUnless(FRAME_BYTES, size), member },
    decode(payload) {
      const view = checkedView(payload, FRAME_BYTES);
      const root = newRecord();
      for (const field of fields) {
        const [first, second] = field.name.split("/");
        const value = field.read(view, 0);
        if (second && !isRecord(root[first])) root[first] = newRecord();
        if (value !== undefined) ((second ? root[first] : root) as RecordValue)[second ?? first] = value;
      }
      return root;
    },
  };
}

const firmwareDecoder: ChannelDecoder = {
  shape: () => ({ kind: "text", type: "string" }),
  decode: (payload) => firmwareVersion(checkedView(payload, 6), 0),
};

/** The frames of REV's Sparks, as the Unofficial REV-Compatible Logger publishes them. */
export const urclDecoder: Decoder = {
  name: "urcl",
  accepts: (type) => type === FIRMWARE_TYPE || FRAME_TYPE.test(type),
  open: ({ type }) => (type === FIRMWARE_TYPE ? firmwareDecoder : frameDecoder(type)),
};
