// When each frame begins. A browser does not tell, and a phone's frames are not evenly spaced.
import { EncodedPacketSink, Input, MATROSKA, MP4, QTFF, UrlSource, WEBM } from "mediabunny";

/** In the video's seconds. */
export interface Frame {
  previous?: number;
  start: number;
  next?: number;
}

export interface Frames {
  /** The frame that shows at a time: the first or last one for a time outside the video. */
  at(seconds: number): Promise<Frame>;
  /** The name of the picture's codec, if it is a known one. */
  codec(): Promise<string | undefined>;
  close(): void;
}

/** The cursor is whole microseconds, so it may be this much before the frame that it was put on. */
const ROUNDING_S = 2e-6;
/** Frames are stored in the order of decoding, which is at most this many away from the order of showing. */
const REORDERED = 16;
const ASSUMED_RATE = 30;
const TIMES_ONLY = { metadataOnly: true };

async function frameIn(packets: EncodedPacketSink, seconds: number): Promise<Frame> {
  const ownKey = await packets.getKeyPacket(seconds, TIMES_ONLY);
  const keyBefore = ownKey && (await packets.getKeyPacket(ownKey.timestamp - 1e-3, TIMES_ONLY));
  const starts: number[] = [];
  let later = 0;
  for await (const { timestamp } of packets.packets(keyBefore ?? ownKey ?? undefined, undefined, TIMES_ONLY)) {
    // A video that was trimmed without recoding keeps frames before its 0, which never show.
    if (timestamp >= 0) starts.push(timestamp);
    if (timestamp > seconds && ++later > REORDERED) break;
  }
  if (starts.length === 0) throw new Error("no frames");
  starts.sort((a, b) => a - b);
  const index = Math.max(
    starts.findLastIndex((start) => start <= seconds),
    0,
  );
  return { previous: starts[index - 1], start: starts[index], next: starts[index + 1] };
}

/** For a file that the browser plays though its index cannot be read. */
function assumedFrame(seconds: number): Frame {
  const index = Math.floor(seconds * ASSUMED_RATE);
  const [previous, start, next] = [-1, 0, 1].map((step) => (index + step) / ASSUMED_RATE);
  return { previous: index > 0 ? previous : undefined, start, next };
}

export function openFrames(url: string): Frames {
  const source = new UrlSource(url, { getRetryDelay: () => null, maxCacheSize: 16 << 20 });
  const input = new Input({ source, formats: [MP4, QTFF, MATROSKA, WEBM] });
  const track = input.getPrimaryVideoTrack().catch(() => null);
  return {
    async at(given) {
      const seconds = Math.max(given, 0) + ROUNDING_S;
      const found = await track;
      const frame = found && (await frameIn(new EncodedPacketSink(found), seconds).catch(() => undefined));
      return frame ?? assumedFrame(seconds);
    },
    codec: async () => (await (await track)?.getCodec().catch(() => undefined)) ?? undefined,
    close: () => input.dispose(),
  };
}
