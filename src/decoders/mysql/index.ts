import type { Decoder, SchemaLookup, Value } from "../contract.ts";
import { Declarations, parsedOnce } from "../reading/declarations.ts";
import type { PayloadReader } from "../reading/payload-reader.ts";
import { wholePayload } from "../reading/whole-payload.ts";
import { compileMessage } from "./compile.ts";
import { readUnsigned } from "./integers.ts";
import { type MessageDeclaration, parseMessages } from "./schema.ts";

const PREFIX = "mysql:";
const FORMAT_VERSION = 1;

const parse = parsedOnce(parseMessages);
const messagesOf = (schemas: SchemaLookup): Declarations<MessageDeclaration> =>
  new Declarations(schemas("mysql"), parse);

export const mysqlDecoder: Decoder = {
  name: "mysql",
  accepts: (type) => type.startsWith(PREFIX),
  open({ type, schemas, view }) {
    const { root, source } = compileMessage(type.slice(PREFIX.length), messagesOf(schemas));
    const read = (reader: PayloadReader): Value => {
      const version = readUnsigned(reader);
      reader.aside("version", "uint", version, 0);
      if (version !== FORMAT_VERSION)
        throw reader.error(`the format's version is ${version}, not ${FORMAT_VERSION}`, 0);
      return root.readFrom(reader, 0);
    };
    return wholePayload(
      { type: root.type, leastBytes: 3, child: (name) => root.child(name), read },
      true,
      source,
      view === "signals",
    );
  },
  languages: [{ name: "mysql", extension: ".mysql" }],
  suggestTypes: (schemas) =>
    messagesOf(schemas)
      .suggestions()
      .map((name) => PREFIX + name),
};
