import type { ChannelDecoder } from "../contract.ts";
import { PayloadReader } from "./payload-reader.ts";
import { describeMember, type WireType } from "./wire-type.ts";

/** The decoder of a channel whose every payload is one value of one type. Bytes after it are ignored. */
export function wholePayload(
  wire: WireType,
  little: boolean,
  schemaText: string,
  tuplesAsRecords = false,
): ChannelDecoder {
  return {
    decode(payload, trace) {
      const reader = new PayloadReader(payload, little, trace);
      reader.tuplesAsRecords = tuplesAsRecords;
      const value = wire.read(reader);
      reader.skipRest("left over");
      return value;
    },
    describe: (path) => describeMember(wire, path),
    schemaText,
  };
}
