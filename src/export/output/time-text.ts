import { ByteBuffer } from "../../platform/byte-buffer.ts";

/** Writes timestamps as seconds, and spells one that repeats only once. */
export function timeWriter(buffer: ByteBuffer): (timeUs: number) => void {
  const text = new ByteBuffer();
  let lastUs = Number.NaN;
  return (timeUs) => {
    if (timeUs !== lastUs) {
      lastUs = timeUs;
      text.length = 0;
      text.number(timeUs / 1e6);
    }
    buffer.copy(text.view, 0, text.length);
  };
}
