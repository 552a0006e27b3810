import type { ChannelDecoder, Value } from "./contract.ts";

/**
 * What a payload gives where there is no time to stamp it with: its value, or for a stream the array of the messages
 * that it completes. There, what cannot be decoded costs only itself, and `leftOut` hears of it.
 */
export function decodePayload(channel: ChannelDecoder, payload: Uint8Array, leftOut: (error: Error) => void): Value {
  // A plug-in from before `frames` may have a count of that name.
  if (typeof channel.frames !== "function") return channel.decode(payload);
  const values: Value[] = [];
  for (const message of channel.frames(payload)) {
    try {
      if (message instanceof Error) throw message;
      values.push(channel.decode(message));
    } catch (error) {
      leftOut(error instanceof Error ? error : new Error(String(error)));
    }
  }
  return values;
}
