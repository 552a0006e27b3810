import type { ChannelContext, ChannelDecoder, Decoder } from "../contract.ts";
import { packedArrayDecoder, packedDecoder } from "../packed.ts";
import { decodeText } from "../values.ts";
import { builtInNames, builtInSchema } from "./built-in.ts";
import { StructLayouts } from "./layout.ts";

const PREFIX = "struct:";

function open(channel: ChannelContext, preferShorter: boolean): ChannelDecoder {
  const isArray = channel.type.endsWith("[]");
  const given = new Map(channel.schemas("struct").map(({ name, bytes }) => [name, bytes]));
  const used: string[] = [];
  const standIns: string[] = [];

  const layout = new StructLayouts((name) => {
    const bytes = given.get(name);
    const text = bytes ? decodeText(bytes) : builtInSchema(name, preferShorter);
    if (!bytes) standIns.push(name);
    used.push(`${name}\n${text?.trim().replace(/^|;\s*(?=\S)/g, (found) => (found ? ";\n  " : "  "))}`);
    return text;
  }).of(channel.type.slice(PREFIX.length, isArray ? -2 : undefined));

  const size = channel.largestPayload ?? layout.size;
  const misfits = isArray ? size % layout.size > 0 : size < layout.size;
  if (misfits && standIns.length > 0 && !preferShorter) return open(channel, true);
  return {
    ...(isArray ? packedArrayDecoder(layout) : packedDecoder(layout)),
    schemaText: used.join("\n\n"),
    note:
      standIns.length > 0
        ? `no schema was published for ${standIns.join(", ")}: WPILib's built-in standard one stands in`
        : undefined,
  };
}

export const structDecoder: Decoder = {
  name: "struct",
  accepts: (type) => type.startsWith(PREFIX),
  open: (channel) => open(channel, false),
  languages: [{ name: "struct", extension: ".struct" }],
  suggestTypes: (schemas) =>
    [...new Set([...schemas("struct").map(({ name }) => name), ...builtInNames()])].flatMap((name) => [
      `${PREFIX}${name}`,
      `${PREFIX}${name}[]`,
    ]),
};
