// Spelling numbers is a third of a text export's work, so it is put off, and can then be done on another core.
import { ByteBuffer } from "../../platform/byte-buffer.ts";

/** Text that lacks its numbers, and those with their places. `spelled` is where the whole text goes. */
export interface DraftPage {
  text: Uint8Array;
  length: number;
  /** A place and a number, in turn. */
  numbers: Float64Array;
  count: number;
  spelled: Uint8Array;
}

export class Draft extends ByteBuffer {
  numbers = new Float64Array(1 << 10);
  count = 0;

  override numberAt(numbers: Float64Array, index: number): void {
    if (this.count === this.numbers.length) {
      const old = this.numbers;
      this.numbers = new Float64Array(2 * old.length);
      this.numbers.set(old);
    }
    this.numbers[this.count++] = this.length;
    this.numbers[this.count++] = numbers[index];
  }

  /** Some text must lie between that length and the first number that is taken back. */
  override takeBack(length: number): void {
    while (this.count > 0 && this.numbers[this.count - 2] > length) this.count -= 2;
    this.length = length;
  }
}

/** Gives the same page, with `spelled` cut to the text. */
export function spell(page: DraftPage): DraftPage {
  const { text, length, numbers, count } = page;
  const from = new DataView(text.buffer);
  const whole = new ByteBuffer();
  whole.exchange(Buffer.from(page.spelled.buffer));
  let done = 0;
  for (let i = 0; i < count; i += 2) {
    const place = numbers[i];
    whole.copy(from, done, place - done);
    whole.numberAt(numbers, i + 1);
    done = place;
  }
  whole.copy(from, done, length - done);
  return { ...page, spelled: whole.contents };
}

export const memoryOf = ({ text, numbers, spelled }: DraftPage): ArrayBuffer[] =>
  [text.buffer, numbers.buffer, spelled.buffer] as ArrayBuffer[];
