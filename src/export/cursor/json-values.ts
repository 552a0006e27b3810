// Turns the stream of samples into whole values as JSON, for the formats that are made of those.
import type { FixedLayout, Shape, Value } from "../../decoders/contract.ts";
import { memberValue } from "../../recording/members/shapes.ts";
import { type Item, isComputed } from "../choice.ts";
import type { ByteBuffer } from "../output/byte-buffer.ts";
import { JsonTemplate, writeJson } from "../output/json-text.ts";
import type { ExportTask } from "../task.ts";
import type { PayloadDecoder } from "./payload-decoder.ts";
import { type ChannelSink, streamSamples, type Target } from "./samples.ts";

export interface JsonSink {
  buffer: ByteBuffer;
  /** What an item's values go through before they are written. Those that need nothing are written quicker. */
  converters: (((value: Value) => Value | undefined) | undefined)[];
  /** Writes what comes before the value, and nothing else: this may be taken back. */
  begin(item: number, timeUs: number): void;
  end(item: number, timeUs: number): void;
}

export const shapeOf = (item: Item): Shape => (isComputed(item) ? item.facts : item.parts[0].shape);

export const someShape = (shape: Shape, test: (shape: Shape) => boolean): boolean =>
  test(shape) ||
  (shape.kind === "list" && someShape(shape.element, test)) ||
  (shape.kind === "record" && [...shape.members.values()].some((member) => someShape(member, test)));

function writeValue(sink: JsonSink, item: number, timeUs: number, value: Value | undefined): void {
  if (value === undefined) return;
  const convert = sink.converters[item];
  sink.begin(item, timeUs);
  writeJson(sink.buffer, convert ? convert(value) : value);
  sink.end(item, timeUs);
}

class ChannelValues implements ChannelSink {
  readonly #sink: JsonSink;
  readonly #decoder: PayloadDecoder;
  readonly #targets: Target[];
  #layout?: FixedLayout;
  #templates: (JsonTemplate | undefined)[] = [];

  constructor(sink: JsonSink, decoder: PayloadDecoder, targets: Target[]) {
    this.#sink = sink;
    this.#decoder = decoder;
    this.#targets = targets;
  }

  record(timeUs: number, position: number, view: DataView, start: number, size: number): void {
    const sink = this.#sink;
    const targets = this.#targets;
    const layout = this.#decoder.layoutFor(position, size);
    if (layout && layout !== this.#layout) this.#compile(layout, position);
    let root: Value | undefined;
    for (let i = 0; i < targets.length; i++) {
      const { item, names } = targets[i];
      const template = layout && this.#templates[i];
      if (template) {
        const length = sink.buffer.length;
        sink.begin(item, timeUs);
        if (template.write(sink.buffer, view, start, size)) {
          sink.end(item, timeUs);
          continue;
        }
        sink.buffer.length = length;
      }
      if (root === undefined) root = this.#decoder.decode(timeUs, position, view, start, size);
      if (root === undefined) return;
      writeValue(sink, item, timeUs, memberValue(root, names));
    }
  }

  #compile(layout: FixedLayout, position: number): void {
    const decoder = this.#decoder.at(position);
    const { largestPayload } = this.#decoder.decoding.channel;
    this.#layout = layout;
    this.#templates = this.#targets.map(({ item, names }) =>
      decoder instanceof Error || this.#sink.converters[item]
        ? undefined
        : JsonTemplate.of(decoder, largestPayload, names),
    );
  }
}

export function streamJsonValues(task: ExportTask, sink: JsonSink): Promise<void> {
  return streamSamples(task, {
    channel: (decoder, targets) => new ChannelValues(sink, decoder, targets),
    computed: (item, timeUs, value) => writeValue(sink, item, timeUs, value),
  });
}
