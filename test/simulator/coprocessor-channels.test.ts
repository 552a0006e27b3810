import { expect, it } from "vitest";
import { coprocessorSchemas, coprocessorTopics } from "../../src/simulator/coprocessor-channels.ts";
import { openChannel, traceOf } from "../decoders/channel.ts";

const schemas = Object.fromEntries(
  coprocessorSchemas.map(({ name, payload }) => [name.replace(/^\/\.schema\/(\w+):(.*)/, "$2.$1"), payload]),
);

it.each(coprocessorTopics)("a client that joins late decodes every byte of $type, and sees it change", (topic) => {
  const decoder = openChannel(topic.type, { schemas, origin: "published", view: "signals" });
  const [first, later] = [61.2, 62.1].map((seconds) => traceOf(decoder, topic.payloadAt(seconds, 3060)));
  expect([first.error, later.error]).toEqual([undefined, undefined]);
  expect(Object.keys(first.members).join()).not.toContain("left over");
  expect(later.value).not.toEqual(first.value);
});
