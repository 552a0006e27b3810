import { isUtf8 } from "node:buffer";
import { encodingOf } from "../../platform/text-file.ts";

const [LINE_FEED, RETURN] = [10, 13];
const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Windows-1252 from 0x80 to 0x9f, where it is not Latin-1. Node 20 does not decode those. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** Excel's plain "CSV" is in the system's code page, so a line that is not UTF-8 is read as Western European. */
function decodeLines(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString("latin1").replace(/[^\r\n]+/g, (line) => {
    const own = Buffer.from(line, "latin1");
    return isUtf8(own) ? own.toString() : line.replace(/[\x80-\x9f]/g, (one) => WINDOWS_1252[one.charCodeAt(0) - 0x80]);
  });
}

/** Decodes a text file piece by piece, in whichever encoding its first bytes show. */
export class TextPieces {
  #utf16?: InstanceType<typeof TextDecoder>;
  #waiting: Uint8Array = new Uint8Array(0);
  #isFirst = true;

  next(piece: Uint8Array, isLast: boolean): string {
    const isFirst = this.#isFirst;
    this.#isFirst = false;
    const encoding = isFirst ? encodingOf(piece.subarray(0, 2)) : "utf-8";
    if (encoding !== "utf-8") this.#utf16 = new TextDecoder(encoding);
    const text = this.#utf16 ? this.#utf16.decode(piece, { stream: true }) : this.#eightBit(piece, isLast);
    return isFirst ? text.replace(/^\ufeff+/, "") : text;
  }

  #eightBit(piece: Uint8Array, isLast: boolean): string {
    const bytes = this.#waiting.length > 0 ? Buffer.concat([this.#waiting, piece]) : bufferOf(piece);
    // No character is split after a line's end or, in a very long line, after any ASCII.
    const lineEnd = bytes.findLastIndex((byte) => byte === LINE_FEED || byte === RETURN) + 1;
    const end = isLast ? bytes.length : lineEnd || bytes.findLastIndex((byte) => byte < 0x80) + 1 || bytes.length;
    this.#waiting = Uint8Array.from(bytes.subarray(end));
    return decodeLines(bytes.subarray(0, end));
  }
}
