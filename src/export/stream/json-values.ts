// Turns the stream of samples into whole values as JSON, for the formats that are made of those.
import type { Shape, Value } from "../../decoders/contract.ts";
import type { ByteBuffer } from "../../platform/byte-buffer.ts";
import type { Sink } from "../../recording/read/decoding-step.ts";
import { type Item, isComputed } from "../choice.ts";
import { JsonTemplate, writeJson } from "../output/json-text.ts";
import type { ExportTask } from "../task.ts";
import { streamSamples } from "./samples.ts";

export interface JsonSink {
  buffer: ByteBuffer;
  /** What an item's values go through before they are written. Those that need nothing are written quicker. */
  converters: (((value: Value) => Value | undefined) | undefined)[];
  /** Is shown each value that may not be what its shape says.  */
  inspect?(item: number, value: Value): void;
  /** Writes what comes before the value, and nothing else: this may be taken back. */
  begin(item: number, timeUs: number): void;
  end(item: number, timeUs: number): void;
}

export const shapeOf = (item: Item): Shape => (isComputed(item) ? item.signal.facts : item.parts[0].shape);

export const someShape = (shape: Shape, test: (shape: Shape) => boolean): boolean =>
  test(shape) ||
  (shape.kind === "list" && someShape(shape.element, test)) ||
  (shape.kind === "record" && [...shape.members.values()].some((member) => someShape(member, test)));

function sinkOf(json: JsonSink, item: Item, index: number): Sink {
  const { buffer } = json;
  const convert = json.converters[index];
  const isNumeric = !convert && ["number", "integer"].includes(shapeOf(item).kind);
  const write = (timeUs: number, value: Value): void => {
    json.begin(index, timeUs);
    if (isNumeric && typeof value === "number" && Number.isFinite(value)) {
      buffer.number(value);
    } else {
      json.inspect?.(index, value);
      writeJson(buffer, convert ? convert(value) : value);
    }
    json.end(index, timeUs);
  };
  return {
    push: write,
    pushWhole: write,
    inPlace(decoder) {
      if (convert || isComputed(item)) return undefined;
      const [{ channel, names }] = item.parts;
      const template = JsonTemplate.of(decoder, channel.largestPayload, names);
      if (!template) return undefined;
      return (timeUs, view, start, size) => {
        const { length } = buffer;
        json.begin(index, timeUs);
        const isWritten = template.write(buffer, view, start, size);
        if (isWritten) json.end(index, timeUs);
        else buffer.length = length;
        return isWritten;
      };
    },
  };
}

export const streamJsonValues = (task: ExportTask, json: JsonSink): Promise<void> =>
  streamSamples(
    task,
    task.choice.items.map((item, index) => sinkOf(json, item, index)),
  );
