// HDLC-lite, as on the serial link of a Thread radio: flags, escapes and a checksum, but no address or control field.
import type { ChannelDecoder, DecoderState } from "../contract.ts";
import { PayloadError } from "../errors.ts";
import { MAX_HDLC_FRAME_BYTES } from "../limits.ts";
import { countOf } from "./payload-reader.ts";
import { WaitingBytes } from "./waiting-bytes.ts";

const FLAG = 0x7e;
const ESCAPE = 0x7d;
const CRC_BYTES = 2;
/** What the CRC comes to over a frame with its right checksum. */
const GOOD_RESIDUE = 0xf0b8;

/** CRC-16/X.25, before its final inversion. */
function crcOf(bytes: Uint8Array): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0x8408 : crc >> 1;
  }
  return crc;
}

/** The frame between two flags, or why it is none. */
function frameOf(escaped: Uint8Array, at: number): Uint8Array | Error {
  const bytes = new Uint8Array(escaped.length);
  let length = 0;
  for (let index = 0; index < escaped.length; index++) {
    if (escaped[index] !== ESCAPE) bytes[length++] = escaped[index];
    else if (++index < escaped.length) bytes[length++] = escaped[index] ^ 0x20;
    else return new PayloadError("an HDLC frame was left out: it ends in the middle of an escape", at);
  }
  if (length > CRC_BYTES && crcOf(bytes.subarray(0, length)) === GOOD_RESIDUE) {
    return bytes.subarray(0, length - CRC_BYTES);
  }
  return new PayloadError(`an HDLC frame of ${countOf(length, "byte")} was left out: its CRC is wrong`, at);
}

interface HdlcState {
  waiting: Uint8Array;
  isOverlong: boolean;
}

/** What a decoder of bare frames, which must have no state of its own, needs to take a serial port's bytes. */
export function hdlcFraming(): Pick<ChannelDecoder, "frames"> & { state: DecoderState } {
  let waiting = new WaitingBytes();
  /** The frame was refused, and the rest of it is dropped as it comes. */
  let isOverlong = false;
  return {
    frames(payload) {
      const frames: (Uint8Array | Error)[] = [];
      for (let start = 0; start < payload.length; ) {
        const flag = payload.indexOf(FLAG, start);
        const part = payload.subarray(start, flag < 0 ? payload.length : flag);
        if (!isOverlong && waiting.length + part.length > MAX_HDLC_FRAME_BYTES) {
          const reason = `an HDLC frame was left out: it is over the limit of ${MAX_HDLC_FRAME_BYTES} bytes`;
          frames.push(new PayloadError(reason, start));
          waiting.take();
          isOverlong = true;
        }
        if (flag < 0) {
          if (!isOverlong) waiting.append(part);
          break;
        }
        if (!isOverlong && waiting.length + part.length > 0) frames.push(frameOf(waiting.take(part), flag));
        isOverlong = false;
        start = flag + 1;
      }
      return frames;
    },
    state: {
      save: (): HdlcState => ({ waiting: waiting.bytes, isOverlong }),
      restore(saved) {
        waiting = new WaitingBytes((saved as HdlcState).waiting);
        ({ isOverlong } = saved as HdlcState);
      },
      interrupt() {
        waiting.take();
        isOverlong = false;
      },
    },
  };
}
