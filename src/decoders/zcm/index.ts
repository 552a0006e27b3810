import type { ChannelContext, ChannelDecoder, Decoder, DecoderOption } from "../contract.ts";
import { PayloadReader } from "../reading/payload-reader.ts";
import { describeMember } from "../reading/wire-type.ts";
import { viewOf } from "../values.ts";
import type { Dialect } from "./schema.ts";
import { hexOf, TypeTable, typesOf, ZCM_OPTIONS } from "./type-table.ts";

const HASH_BYTES = 8;

function openChannel(dialect: Dialect, channel: ChannelContext): ChannelDecoder {
  const table = new TypeTable(dialect, channel);
  let latest = table.named;
  /** From August 2016 to January 2019, zcm-gen's little-endian encoding turned the hash round as well. */
  const typeOf = (view: DataView) =>
    table.get(view.getBigUint64(0)) ?? (table.little ? table.get(view.getBigUint64(0, true)) : undefined);
  const identify = (payload: Uint8Array): string | undefined => {
    const found = payload.length >= HASH_BYTES ? typeOf(viewOf(payload)) : undefined;
    return found && `${dialect}:${found.wire.type}`;
  };
  return {
    decode(payload, trace) {
      const reader = new PayloadReader(payload, table.little, trace);
      const hash = reader.view.getBigUint64(reader.take(HASH_BYTES));
      if (trace) reader.aside("hash", "uint64", hexOf(hash), 0);
      const found = typeOf(reader.view);
      if (!found) throw reader.error(table.whyUnknown(hash, reader.view.getBigUint64(0, true)), 0);
      latest = found;
      const value = found.wire.read(reader);
      reader.skipRest("left over");
      return value;
    },
    describe: (path) => describeMember(latest?.wire, path),
    identify: table.named ? undefined : identify,
    get schemaText() {
      return latest?.source;
    },
  };
}

function decoderFor(dialect: Dialect, options: DecoderOption[]): Decoder {
  return {
    name: dialect,
    accepts: (type) => type === dialect || type.startsWith(`${dialect}:`),
    open: (channel) => openChannel(dialect, channel),
    languages: [{ name: dialect, extension: `.${dialect}` }],
    options,
    suggestTypes: (schemas) => [dialect, ...typesOf(dialect, schemas).names.map((name) => `${dialect}:${name}`)],
  };
}

export const zcmDecoder = decoderFor("zcm", ZCM_OPTIONS);
export const lcmDecoder = decoderFor("lcm", []);
