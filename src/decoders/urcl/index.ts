import type { ChannelDecoder, Decoder, Value } from "../contract.ts";
import { PayloadError } from "../errors.ts";
import { type Field, firmwareVersion, frameIndexOf, pathOf } from "../rev/fields.ts";
import { SPARK_FRAMES } from "../rev/frames.ts";
import { newRecord, type RecordValue, viewOf } from "../values.ts";
import { revision2Frames } from "./revision-2.ts";
import { FIRMWARE_TYPE, STATUS_TYPE } from "./types.ts";

const ID_BYTES = 2;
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

function framesOf(type: string): Field[][] {
  if (type !== "urcl:spark") return revision2Frames(type.includes("flex"), type.endsWith("24"));
  return SPARK_FRAMES.map((fields) => fields.map((field) => ({ ...field, name: revision3Name(field) })));
}

function viewOfFrame(payload: Uint8Array, dataBytes: number): DataView {
  if (payload.length === ID_BYTES + dataBytes) return viewOf(payload);
  const size = ID_BYTES + dataBytes;
  throw new PayloadError(
    `a frame has ${size} bytes with its id, and this has ${payload.length}`,
    Math.min(size, payload.length),
  );
}

interface Member {
  name: string;
  read(view: DataView, at: number): Value | undefined;
}

function recordOf(fields: readonly Member[], view: DataView): RecordValue {
  const record = newRecord();
  for (const field of fields) {
    const value = field.read(view, ID_BYTES);
    if (value !== undefined) record[field.name] = value;
  }
  return record;
}

/** The fields under one name. Most are faults, which seldom change, so frames share a frozen record until one does. */
function folder(fields: readonly Field[]): (view: DataView) => RecordValue {
  const values: unknown[] = [];
  let record: RecordValue | undefined;
  return (view) => {
    for (let i = 0; i < fields.length; i++) {
      const value = fields[i].read(view, ID_BYTES);
      if (!Object.is(value, values[i])) [values[i], record] = [value, undefined];
    }
    record ??= Object.freeze(recordOf(fields, view));
    return record;
  };
}

function membersOf(fields: readonly Field[]): Member[] {
  return [...new Set(fields.map(({ name }) => name.split("/")[0]))].map((name) => {
    const inside = fields
      .filter((field) => field.name.startsWith(`${name}/`))
      .map((field) => ({ ...field, name: field.name.slice(name.length + 1) }));
    return { name, read: fields.find((field) => field.name === name)?.read ?? folder(inside) };
  });
}

function statusDecoder(type: string): ChannelDecoder {
  const fields = framesOf(type);
  const frames = fields.map(membersOf);
  const facts = new Map(fields.flat().map(({ name, type, unit }) => [name, { type, unit }]));
  return {
    partial: true,
    describe: (path) => facts.get(path.join("/")),
    decode(payload) {
      const view = viewOfFrame(payload, 8);
      const index = frameIndexOf(view.getUint16(0, true));
      if (index >= frames.length) throw new PayloadError(`a Spark has no status frame ${index}`, 0);
      return recordOf(frames[index], view);
    },
  };
}

const firmwareDecoder: ChannelDecoder = {
  shape: () => ({ kind: "text", type: "string" }),
  decode: (payload) => firmwareVersion(viewOfFrame(payload, 6), ID_BYTES),
};

/** The frames of REV's Sparks, as the Unofficial REV-Compatible Logger publishes them. */
export const urclDecoder: Decoder = {
  name: "urcl",
  accepts: (type) => type === FIRMWARE_TYPE || STATUS_TYPE.test(type),
  open: ({ type }) => (type === FIRMWARE_TYPE ? firmwareDecoder : statusDecoder(type)),
};
