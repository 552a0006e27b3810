import type { Channel } from "./channel.ts";

export type SavedBlock = [start: number, end: number, firstUs: number, lastUs: number, channels: Uint32Array];

/** A stretch of whole records. Logs are not in time order, so its time range is a hint for skipping, not a sort key. */
export class Block {
  readonly start: number;
  end: number;
  firstUs = Infinity;
  lastUs = -Infinity;
  /** A bit for each channel that has a record here. */
  #channels: Uint32Array;

  private constructor(start: number, channels: Uint32Array) {
    this.start = start;
    this.end = start;
    this.#channels = channels;
  }

  static empty(start: number, channelCount: number): Block {
    return new Block(start, new Uint32Array((channelCount >> 5) + 1));
  }

  static restore([start, end, firstUs, lastUs, channels]: SavedBlock): Block {
    const block = new Block(start, channels);
    block.end = end;
    block.firstUs = firstUs;
    block.lastUs = lastUs;
    return block;
  }

  save(): SavedBlock {
    return [this.start, this.end, this.firstUs, this.lastUs, this.#channels];
  }

  add(channelNumber: number): void {
    const word = channelNumber >> 5;
    if (word >= this.#channels.length) {
      const larger = new Uint32Array(word * 2);
      larger.set(this.#channels);
      this.#channels = larger;
    }
    this.#channels[word] |= 1 << channelNumber;
  }

  has({ number }: Channel): boolean {
    return number >> 5 < this.#channels.length && (this.#channels[number >> 5] & (1 << number)) !== 0;
  }

  /** Most blocks hold the same channels as the one before, and can then share its bits. Only for finished blocks. */
  shareBitsWith(other: Block): void {
    const [mine, theirs] = [this.#channels, other.#channels];
    if (mine.length === theirs.length && mine.every((word, i) => word === theirs[i])) this.#channels = theirs;
  }
}
