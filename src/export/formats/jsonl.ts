import type { Shape, Value } from "../../decoders/contract.ts";
import { Literal } from "../../platform/byte-buffer.ts";
import { mapValue } from "../output/json-text.ts";
import { timeWriter } from "../output/time-text.ts";
import { shapeOf, someShape, streamJsonValues } from "../stream/json-values.ts";
import type { FormatWriter } from "../task.ts";

const START = new Literal('{"time":');
const END = new Literal("}\n");

function enumName(value: Value | undefined, { labels }: Shape): Value | undefined {
  const isInteger = typeof value === "number" || typeof value === "bigint";
  return (isInteger && labels?.[String(value)]) || value;
}

const writeJsonLines: FormatWriter = async (task) => {
  const { request, choice, output } = task;
  const { buffer } = output;
  const paths = choice.items.map(({ path }) => new Literal(`,"path":${JSON.stringify(path)},"value":`));
  const writeTime = timeWriter(buffer);
  let lines = 0;
  await streamJsonValues(task, {
    buffer,
    converters: choice.items.map(shapeOf).map((shape) => {
      const isNamed = request.enumNames && someShape(shape, ({ labels }) => labels !== undefined);
      return isNamed ? (value) => mapValue(value, shape, enumName) : undefined;
    }),
    begin(item, timeUs) {
      buffer.literal(START);
      writeTime(timeUs);
      buffer.literal(paths[item]);
    },
    end() {
      buffer.literal(END);
      output.flushIfFull();
      lines++;
    },
  });
  return lines;
};

export default writeJsonLines;
