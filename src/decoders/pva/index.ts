import type { ChannelDecoder, Decoder } from "../contract.ts";
import { byteOrderOption, chosen } from "../reading/options.ts";
import { wholePayload } from "../reading/whole-payload.ts";
import { describeMember } from "../reading/wire-type.ts";
import { bitSetType, statusType } from "./basics.ts";
import { Introspection, PvaReader, type TypeCache } from "./introspection.ts";
import { openMonitor } from "./monitor.ts";
import { openStream } from "./stream.ts";
import { outlineOf, type PvaType } from "./types.ts";

const TYPES = ["pva", "pva:monitor", "pva:stream", "pva:bitset", "pva:status"];
const BYTE_ORDER = byteOrderOption("little");

/** Each payload is a description and a whole value, so the id cache is the only state. */
function openValues(little: boolean): ChannelDecoder {
  const introspection = new Introspection();
  let latest: PvaType | undefined;
  const remember = (type: PvaType): void => {
    latest = type;
  };
  return {
    decode(payload, trace) {
      const reader = new PvaReader(payload, little, introspection, trace);
      const value = introspection.readDescribedValue(reader, remember);
      reader.skipRest("left over");
      return value;
    },
    describe: (path) => describeMember(latest, path),
    get schemaText() {
      return latest && outlineOf(latest);
    },
    state: {
      save: () => introspection.cache,
      restore(saved) {
        introspection.cache = saved as TypeCache;
      },
      interrupt() {},
    },
  };
}

export const pvaDecoder: Decoder = {
  name: "pva",
  accepts: (type) => TYPES.includes(type),
  open(channel) {
    const little = chosen(channel, BYTE_ORDER) === "little";
    switch (channel.type) {
      case "pva:monitor":
        return openMonitor(little, channel.view === "payload");
      case "pva:stream":
        return openStream(channel.view === "signals");
      case "pva:bitset":
        return wholePayload(bitSetType(), little, "BitSet");
      case "pva:status":
        return wholePayload(statusType(), little, "Status\n    byte type\n    string message\n    string callTree");
      default:
        return openValues(little);
    }
  },
  options: [BYTE_ORDER],
  suggestTypes: () => TYPES,
};
