import type { ChannelContext, ChannelDecoder, DecoderOption, Value } from "../contract.ts";
import { PayloadError } from "../errors.ts";
import { chosen } from "../reading/options.ts";
import { PayloadReader } from "../reading/payload-reader.ts";
import { describeMember, type WireType } from "../reading/wire-type.ts";
import { newRecord, type RecordValue } from "../values.ts";
import { readPacked } from "./primitives.ts";
import { type Property, propertiesById } from "./properties.ts";
import { type Field, parseSignature, sequenceType } from "./signature.ts";

const COMMANDS = ["no-op", "reset", "get", "set", "insert", "remove", "value-is", "inserted", "removed"];
const GET = 2;
const ITEM_COMMANDS = new Set(["insert", "remove", "inserted", "removed"]);

export const INTERFACE_OPTION: DecoderOption = {
  key: "interface",
  description: "For whole frames: take signals from this interface alone",
  choices: ["0", "1", "2", "3"],
};

/** Any property's bytes go by this name, so a path still works once a table has given its property a better one. */
const numberedName = (id: number): string => `PROP_${id}`;

/** How the value of one property is read after one command. */
interface ValueLayout {
  wire: WireType;
  /** The value is one item of the property's list, so it is no sample of the property. */
  isItem: boolean;
  /** A signal leaves out the array around a lone field. */
  signal: WireType;
}

function layoutOf(property: Property, command: string): ValueLayout {
  const removes = command.startsWith("remove");
  const special = command === "set" ? property.set : removes ? property.remove : undefined;
  const signature = special ?? property.signature ?? "D";
  let fields: Field[] = parseSignature(signature, property.name);
  if (property.labels) fields = [{ ...fields[0], labels: property.labels as Record<string, string> }];
  const item = ITEM_COMMANDS.has(command) && fields.length === 1 ? fields[0].item : undefined;
  if (item) fields = (item.length === 1 && item[0].fields) || item;
  // What is removed is often named by its leading fields alone.
  if (item && removes) fields = fields.map((field, index) => (index > 0 ? { ...field, optional: true } : field));
  const wire = sequenceType(signature, fields);
  return { wire, isItem: item !== undefined, signal: fields.length === 1 ? fields[0] : wire };
}

/** Whether the rest of the frame can be read as `wire`. */
function fits({ bytes, at }: PayloadReader, wire: WireType): boolean {
  try {
    wire.read(new PayloadReader(bytes.subarray(at), true));
    return true;
  } catch (error) {
    if (error instanceof PayloadError) return false;
    throw error;
  }
}

function readHeader(reader: PayloadReader): { tid: number; iid: number; command: number } {
  const header = reader.byte();
  const [flag, iid, tid] = [header >> 6, (header >> 4) & 3, header & 15];
  reader.trace?.leaf("(flag)", "2 bits", flag, { start: 0, end: 1, masks: [0xc0] });
  if (flag !== 2) throw reader.error("this is no Spinel frame: its first two bits are not binary 10", 0);
  reader.trace?.leaf("(iid)", "2 bits", iid, { start: 0, end: 1, masks: [0x30] });
  reader.trace?.leaf("(tid)", "4 bits", tid, { start: 0, end: 1, masks: [0x0f] });
  reader.member("command");
  const command = readPacked(reader);
  reader.aside("command", COMMANDS[command] ?? "unknown", command, 1);
  return { tid, iid, command };
}

export function openFrames(channel: ChannelContext): ChannelDecoder {
  const properties = propertiesById(channel.schemas("spinel"));
  const onlyInterface = chosen(channel, INTERFACE_OPTION);
  const asSignals = channel.view === "signals";
  const layouts = new Map<number, ValueLayout>();
  const opaque = layoutOf({ id: 0, name: "" }, "");

  function layoutFor(property: Property | undefined, command: number): ValueLayout {
    if (!property) return opaque;
    const key = property.id * COMMANDS.length + command;
    const layout = layouts.get(key) ?? layoutOf(property, COMMANDS[command]);
    layouts.set(key, layout);
    return layout;
  }

  function readFrame(reader: PayloadReader): Value {
    const header = readHeader(reader);
    const { command } = header;
    const result: RecordValue = asSignals ? newRecord() : header;
    if (command < GET || command >= COMMANDS.length) return result;

    const start = reader.at;
    reader.member("property");
    const id = readPacked(reader);
    const property = properties.get(id);
    const name = property?.name ?? numberedName(id);
    reader.aside("property", name, id, start);
    if (!asSignals) result.property = id;
    if (command === GET) return result;

    const layout = layoutFor(property, command);
    const { wire, signal } = property?.orBytes && !fits(reader, layout.wire) ? opaque : layout;
    reader.member(name);
    if (!asSignals) result.value = wire.read(reader);
    else if (onlyInterface === undefined || Number(onlyInterface) === header.iid) {
      const numbered = numberedName(id);
      if (name !== numbered) Object.defineProperty(result, numbered, { value: reader.bytes.slice(reader.at) });
      const value = signal.read(reader);
      if (layout.isItem) result[COMMANDS[command]] = { [name]: value };
      else result[name] = value;
    }
    return result;
  }

  return {
    partial: asSignals,
    decode(payload, trace) {
      const reader = new PayloadReader(payload, true, trace);
      reader.tuplesAsRecords = asSignals;
      reader.enter("frame");
      const frame = readFrame(reader);
      reader.skipRest("left over");
      reader.leave();
      return frame;
    },
    describe(path) {
      const isItem = ITEM_COMMANDS.has(path[0]);
      const [name, ...rest] = isItem ? path.slice(1) : path;
      const property = [...properties.values()].find((candidate) => candidate.name === name);
      return property && describeMember(layoutOf(property, isItem ? path[0] : "value-is").signal, rest);
    },
    unlisted(name) {
      const id = Number(name.replace(/^\D+/, ""));
      return name === numberedName(id) && properties.has(id) ? { kind: "bytes", type: "D" } : undefined;
    },
    get schemaText() {
      return [...properties.values()].map(({ id, name, signature = "D" }) => `${id} ${name} ${signature}`).join("\n");
    },
  };
}
