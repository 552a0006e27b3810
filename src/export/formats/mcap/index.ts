import type { Channel, Schema } from "@mcap/core";
import type { Shape } from "../../../decoders/contract.ts";
import { Literal } from "../../../platform/byte-buffer.ts";
import { packageVersion } from "../../../platform/package-files.ts";
import type { Recording } from "../../../recording/recording.ts";
import { type Item, isComputed } from "../../choice.ts";
import { shapeOf, streamJsonValues } from "../../stream/json-values.ts";
import type { FormatWriter } from "../../task.ts";
import { uniqueNames } from "../../unique-names.ts";
import { converterFor, fits, isWrapped, looseSchema, messageSchema } from "./json-schema.ts";
import { McapFile } from "./mcap-file.ts";

const MOST_CHANNELS = 65535;
/** MCAP counts nanoseconds in 64 bits, without a sign. */
const LATEST_US = 18e15;
const TRUE_TIME = "pitscope_time_us";
const WRAPPER = new Literal('{"value":');
const CLOSING_BRACE = 125;

/** Foxglove wants one schema for each name of a schema or a topic. */
function describe(items: readonly Item[]): { schemas: Schema[]; channels: Channel[]; looseIds: number[] } {
  const schemas = new Map<string, Schema>();
  const topics = uniqueNames(items.map(({ path }) => path));
  const idOf = (item: Item, schemaFor: (shape: Shape) => string, suffix = ""): number => {
    const shape = shapeOf(item);
    const text = schemaFor(shape);
    const name = (shape.type.replace(/\[\d*\]/g, "Array").replace(/\W/g, "_") || "Value") + suffix;
    const schema = schemas.get(name + text) ?? {
      id: schemas.size + 1,
      name: `pitscope.${name}`,
      encoding: "jsonschema",
      data: Buffer.from(text),
    };
    schemas.set(name + text, schema);
    return schema.id;
  };
  const channels = items.map((item, id): Channel => {
    const source = isComputed(item) ? undefined : item.parts[0].channel;
    const metadata = new Map(source && Object.entries({ type: source.type, metadata: source.metadata }));
    return { id, schemaId: idOf(item, messageSchema), topic: topics[id], messageEncoding: "json", metadata };
  });
  // Schemas come before the messages, so each topic's second one is there in case it turns out to be needed.
  const looseIds = items.map((item) => idOf(item, looseSchema, "OrText"));
  if (schemas.size > MOST_CHANNELS)
    throw new Error(`MCAP holds at most ${MOST_CHANNELS} schemas, and these signals need ${schemas.size}`);
  const all = [...schemas.values()];
  const names = uniqueNames(all.map(({ name }) => name));
  return { schemas: all.map((schema, i) => ({ ...schema, name: names[i] })), channels, looseIds };
}

const isFixed = (recording: Recording, item: Item): boolean =>
  isComputed(item) || recording.decoding(item.parts[0].channel).decoders.every(({ fixed }) => fixed);

const writeMcap: FormatWriter = async (task) => {
  const { items } = task.choice;
  if (items.length > MOST_CHANNELS)
    throw new Error(`MCAP holds at most ${MOST_CHANNELS} topics, and ${items.length} were chosen`);
  const { schemas, channels, looseIds } = describe(items);
  const file = new McapFile(task.output, `pitscope/${packageVersion()}`, schemas, channels);
  const buffer = file.chunk;
  const wrapped = items.map((item) => isWrapped(shapeOf(item)));
  let dataAt = 0;
  let moved = 0;
  const shapes = items.map(shapeOf);

  const streaming = streamJsonValues(task, {
    buffer,
    inspect(item, value) {
      if (!fits(value, shapes[item])) channels[item].schemaId = looseIds[item];
    },
    converters: items.map((item) => converterFor(shapeOf(item), isFixed(task.recording, item))),
    begin(item) {
      dataAt = file.beginMessage();
      if (wrapped[item]) buffer.literal(WRAPPER);
    },
    end(item, timeUs) {
      if (wrapped[item]) buffer.byte(CLOSING_BRACE);
      const storedUs = Math.min(Math.max(0, timeUs), LATEST_US);
      if (storedUs !== timeUs) {
        buffer.length--;
        buffer.text(`${buffer.length > dataAt + 1 ? "," : ""}"${TRUE_TIME}":${timeUs}}`);
        moved++;
      }
      file.endMessage(item, storedUs);
    },
  });
  await streaming.then(() => file.end()).finally(() => file.close());
  if (moved > 0) {
    const what = `${moved} of the timestamps, such as negative ones`;
    task.warnings.push(`MCAP cannot hold ${what}. Those messages have the nearest time, and their own as ${TRUE_TIME}`);
  }
  return file.messageCount;
};

export default writeMcap;
