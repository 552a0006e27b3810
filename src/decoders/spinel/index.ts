import type { ChannelContext, ChannelDecoder, Decoder, DecoderOption } from "../contract.ts";
import { hdlcFraming } from "../reading/hdlc.ts";
import { chosen } from "../reading/options.ts";
import { wholePayload } from "../reading/whole-payload.ts";
import { INTERFACE_OPTION, openFrames } from "./frames.ts";
import { parseSignature, sequenceType } from "./signature.ts";

const PREFIX = "spinel:";

function openSignature({ type, view }: ChannelContext): ChannelDecoder {
  const signature = type.slice(PREFIX.length);
  return wholePayload(sequenceType(signature, parseSignature(signature)), true, signature, view === "signals");
}

const FRAMING_OPTION: DecoderOption = {
  key: "framing",
  description: "hdlc for a serial port's bytes, cut anywhere; none for one bare frame to a sample",
  choices: ["none", "hdlc"],
  default: "none",
};

function openChannel(channel: ChannelContext): ChannelDecoder {
  const bare = channel.type === "spinel" ? openFrames(channel) : openSignature(channel);
  return chosen(channel, FRAMING_OPTION) === "hdlc" ? Object.assign(bare, hdlcFraming()) : bare;
}

export const spinelDecoder: Decoder = {
  name: "spinel",
  accepts: (type) => type === "spinel" || type.startsWith(PREFIX),
  open: openChannel,
  languages: [{ name: "spinel", extension: ".spinel" }],
  options: [FRAMING_OPTION, INTERFACE_OPTION],
  suggestTypes: () => ["spinel", "spinel:A(C)"],
};
