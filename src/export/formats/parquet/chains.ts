const PAGE_SLOTS = 16;

/** Many growing lists of 8-byte slots in one array. A buffer for each of a wide table's columns took 4 kB. */
export class Chains {
  /** Two views of the same slots. They are replaced when they grow. */
  numbers = new Float64Array(PAGE_SLOTS << 10);
  halves = new Int32Array(this.numbers.buffer);
  /** By chain. */
  readonly counts: Int32Array;
  readonly #firstPages: Int32Array;
  readonly #lastPages: Int32Array;
  #nextPages = new Int32Array(1 << 10);
  #pages = 0;

  constructor(chains: number) {
    [this.counts, this.#firstPages, this.#lastPages] = [0, 1, 2].map(() => new Int32Array(chains));
  }

  get byteLength(): number {
    return this.#pages * PAGE_SLOTS * 8;
  }

  /** Adds a slot to a chain, and returns its index in `numbers`. */
  claim(chain: number): number {
    const inPage = this.counts[chain]++ & (PAGE_SLOTS - 1);
    if (inPage === 0) this.#addPage(chain);
    return this.#lastPages[chain] * PAGE_SLOTS + inPage;
  }

  /** Visits a chain's slots in stretches. */
  visit(chain: number, take: (fromSlot: number, toSlot: number) => void): void {
    for (
      let left = this.counts[chain], page = this.#firstPages[chain];
      left > 0;
      left -= PAGE_SLOTS, page = this.#nextPages[page]
    )
      take(page * PAGE_SLOTS, page * PAGE_SLOTS + Math.min(left, PAGE_SLOTS));
  }

  clear(): void {
    this.counts.fill(0);
    this.#pages = 0;
  }

  #addPage(chain: number): void {
    const page = this.#pages++;
    if (page === this.#nextPages.length) {
      const [halves, nextPages] = [this.halves, this.#nextPages];
      this.numbers = new Float64Array(2 * this.numbers.length);
      this.halves = new Int32Array(this.numbers.buffer);
      this.halves.set(halves);
      this.#nextPages = new Int32Array(2 * page);
      this.#nextPages.set(nextPages);
    }
    if (this.counts[chain] === 1) this.#firstPages[chain] = page;
    else this.#nextPages[this.#lastPages[chain]] = page;
    this.#lastPages[chain] = page;
  }
}
