import type { ChannelContext, ChannelDecoder, Decoder } from "../contract.ts";
import { wholePayload } from "../reading/whole-payload.ts";
import { INTERFACE_OPTION, openFrames } from "./frames.ts";
import { parseSignature, sequenceType } from "./signature.ts";

const PREFIX = "spinel:";

function openSignature({ type, view }: ChannelContext): ChannelDecoder {
  const signature = type.slice(PREFIX.length);
  return wholePayload(sequenceType(signature, parseSignature(signature)), true, signature, view === "signals");
}

export const spinelDecoder: Decoder = {
  name: "spinel",
  accepts: (type) => type === "spinel" || type.startsWith(PREFIX),
  open: (channel) => (channel.type === "spinel" ? openFrames(channel) : openSignature(channel)),
  languages: [{ name: "spinel", extension: ".spinel" }],
  options: [INTERFACE_OPTION],
  suggestTypes: () => ["spinel", "spinel:A(C)"],
};
