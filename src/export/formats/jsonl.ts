import type { Shape, Value } from "../../decoders/contract.ts";
import { shapeOf, someShape, streamJsonValues } from "../cursor/json-values.ts";
import { mapValue } from "../output/json-text.ts";
import type { FormatWriter } from "../task.ts";

const START = Buffer.from('{"time":');
const END = Buffer.from("}\n");

function enumName(value: Value | undefined, { labels }: Shape): Value | undefined {
  const isInteger = typeof value === "number" || typeof value === "bigint";
  return (isInteger && labels?.[String(value)]) || value;
}

const writeJsonLines: FormatWriter = async (task) => {
  const { request, choice, output } = task;
  const { buffer } = output;
  const paths = choice.items.map(({ path }) => Buffer.from(`,"path":${JSON.stringify(path)},"value":`));
  let lines = 0;
  await streamJsonValues(task, {
    buffer,
    converters: choice.items.map(shapeOf).map((shape) => {
      const isNamed = request.enumNames && someShape(shape, ({ labels }) => labels !== undefined);
      return isNamed ? (value) => mapValue(value, shape, enumName) : undefined;
    }),
    begin(item, timeUs) {
      buffer.put(START);
      buffer.number(timeUs / 1e6);
      buffer.put(paths[item]);
    },
    end() {
      buffer.put(END);
      output.flushIfFull();
      lines++;
    },
  });
  return lines;
};

export default writeJsonLines;
