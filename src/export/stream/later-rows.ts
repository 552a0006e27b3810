const CELL_BYTES = 48;

/** The cells of a timestamp's further rows, which come in any order of rows. Its arrays are used again and again. */
export class LaterRows<Cell> {
  /** Roughly the memory that the cells take. */
  bytes = 0;
  /** Some of them may be empty. */
  rowCount = 0;
  #cellCount = 0;
  readonly #columns: number[] = [];
  readonly #cells: Cell[] = [];
  readonly #numbers: number[] = [];
  /** Each row is a chain of cells, which -1 ends. */
  readonly #nexts: number[] = [];
  readonly #firsts: number[] = [];
  readonly #lasts: number[] = [];

  add(row: number, column: number, cell: Cell, number: number): void {
    while (this.rowCount <= row) this.#firsts[this.rowCount++] = -1;
    const at = this.#cellCount++;
    this.#columns[at] = column;
    this.#cells[at] = cell;
    this.#numbers[at] = number;
    this.#nexts[at] = -1;
    if (this.#firsts[row] < 0) this.#firsts[row] = at;
    else this.#nexts[this.#lasts[row]] = at;
    this.#lasts[row] = at;
    this.bytes += CELL_BYTES + (typeof cell === "string" || cell instanceof Uint8Array ? 32 + cell.length : 0);
  }

  /** Gives the rows in order, and forgets them. */
  drain(begin: () => void, take: (column: number, cell: Cell, number: number) => void): void {
    for (let row = 0; row < this.rowCount; row++) {
      begin();
      for (let at = this.#firsts[row]; at >= 0; at = this.#nexts[at])
        take(this.#columns[at], this.#cells[at], this.#numbers[at]);
    }
    // Text and bytes must not outlive their rows.
    if (this.bytes > CELL_BYTES * this.#cellCount) this.#cells.length = 0;
    this.bytes = this.rowCount = this.#cellCount = 0;
  }
}
