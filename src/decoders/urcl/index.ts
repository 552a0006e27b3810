import type { ChannelDecoder, Decoder } from "../contract.ts";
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
  throw new Error(`a frame has ${ID_BYTES + dataBytes} bytes with its id, and this has ${payload.length}`);
}

function statusDecoder(type: string): ChannelDecoder {
  const frames = framesOf(type).map((fields) => fields.map((field) => ({ field, steps: field.name.split("/") })));
  const facts = new Map(frames.flat().map(({ field }) => [field.name, { type: field.type, unit: field.unit }]));
  return {
    partial: true,
    describe: (path) => facts.get(path.join("/")),
    decode(payload) {
      const view = viewOfFrame(payload, 8);
      const index = frameIndexOf(view.getUint16(0, true));
      if (index >= frames.length) throw new Error(`a Spark has no status frame ${index}`);
      const root = newRecord();
      for (const { field, steps } of frames[index]) {
        const value = field.read(view, ID_BYTES);
        if (steps.length > 1) root[steps[0]] ??= newRecord();
        if (value !== undefined)
          ((steps.length > 1 ? root[steps[0]] : root) as RecordValue)[steps[steps.length - 1]] = value;
      }
      return root;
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
