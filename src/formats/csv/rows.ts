// Text to rows of cells. No library tells a quoted cell from a bare one and also reads AdvantageScope's JSON strings.

export interface Row {
  /** A quoted cell keeps its opening quote, and nothing else of its quoting. */
  cells: string[];
  line: number;
  /** The file ends in this row, without a line end. */
  isUnterminated: boolean;
  /** It has a quote that is not closed where its cell ends, and so has no cells. */
  isBroken: boolean;
}

/** In characters. */
export const LONGEST_ROW = 16 << 20;

const JSON_STRING = /"[^"\\,\n]*(?:\\["\\/bfnrtu][^"\\,\n]*){1,10000}"(?=[,\r\n]|$)/y;

export const isQuoted = (cell: string): boolean => cell.charCodeAt(0) === 34;
export const textOf = (cell: string): string => (isQuoted(cell) ? cell.slice(1) : cell.trim());
export const isBlank = ({ cells, isBroken }: Row): boolean =>
  !isBroken && cells.every((cell) => /^["\s\p{Cc}]*$/u.test(cell) && !cell.includes("\0"));

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const [BROKEN, UNFINISHED] = [-1, -2];

export class RowReader {
  readonly #delimiter: string;
  readonly #hasJsonStrings: boolean;
  #lineEnd?: string;
  #waiting = "";
  /** A long row is looked at again only when it has doubled, so that its cost follows its length. */
  #retryLength = 0;
  #line = 1;

  constructor(delimiter: string, hasJsonStrings = false) {
    this.#delimiter = delimiter;
    this.#hasJsonStrings = hasJsonStrings;
  }

  /** The rows that this piece of the text completes. */
  next(piece: string, isLast: boolean): Row[] {
    const text = this.#waiting + piece;
    this.#waiting = text;
    if (text.length < this.#retryLength && !isLast) return [];
    this.#lineEnd ??= /\r{0,2}\n|\r(?=[^\r])/.exec(text)?.[0].at(-1);
    const lineEnd = this.#lineEnd ?? "\n";
    const rows: Row[] = [];
    let [at, quote] = [0, text.indexOf('"')];
    while (at < text.length) {
      let end = text.indexOf(lineEnd, at);
      if (end < 0 && !isLast) break;
      if (end < 0) end = text.length;
      if (quote >= 0 && quote < at) quote = text.indexOf('"', at);
      const row: Row = { cells: [], line: this.#line, isUnterminated: false, isBroken: false };
      if (quote < 0 || quote > end) {
        row.cells = text.slice(at, text[end - 1] === "\r" && end > at ? end - 1 : end).split(this.#delimiter);
      } else {
        const rowEnd = this.#quotedRow(text, at, end, isLast, row.cells);
        if (rowEnd === UNFINISHED && !isLast && text.length - at < LONGEST_ROW) break;
        if (rowEnd < 0) Object.assign(row, { cells: [], isBroken: true });
        for (; end >= 0 && end < rowEnd; end = text.indexOf(lineEnd, end + 1)) this.#line++;
        if (end < 0) end = text.length;
      }
      row.isUnterminated = end === text.length;
      rows.push(row);
      this.#line++;
      at = end + 1;
    }
    this.#waiting = text.slice(at);
    this.#retryLength = Math.min(2 * this.#waiting.length, LONGEST_ROW);
    if (this.#waiting.length > LONGEST_ROW)
      throw new Error(`its line ${this.#line} is longer than the limit of ${LONGEST_ROW} characters`);
    return rows;
  }

  /** Returns where the row ends, which is beyond its first line's end if a cell spans lines. */
  #quotedRow(text: string, from: number, firstEnd: number, isLast: boolean, cells: string[]): number {
    const delimiter = this.#delimiter;
    for (let [at, end] = [from, firstEnd]; ; at++) {
      let first = at;
      while (text[first] === " ") first++;
      const opensQuote = text[first] === '"';
      if (opensQuote) {
        at = this.#quotedCell(text, first, cells);
        if (at < 0) return at;
        if (at > end) end = text.indexOf(this.#lineEnd ?? "\n", at);
        if (end < 0 && !isLast) return UNFINISHED;
        if (end < 0) end = text.length;
      }
      const start = at;
      while (at < end && text[at] !== delimiter) at++;
      const rest = text.slice(start, at);
      if (!opensQuote) cells.push(at === end ? rest.replace(/\r$/, "") : rest);
      else if (rest.trim() !== "") return BROKEN;
      if (at === end) return end;
    }
  }

  /** Returns the position after the closing quote. */
  #quotedCell(text: string, opening: number, cells: string[]): number {
    JSON_STRING.lastIndex = opening;
    const json = this.#hasJsonStrings ? JSON_STRING.exec(text)?.[0] : undefined;
    const parsed = json && parseJson(json);
    if (json && typeof parsed === "string") {
      cells.push(`"${parsed}`);
      return opening + json.length;
    }
    let closing = text.indexOf('"', opening + 1);
    while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
    if (closing < 0) return UNFINISHED;
    const cell = text.slice(opening, closing);
    cells.push(cell.includes('"', 1) ? `"${cell.slice(1).replaceAll('""', '"')}` : cell);
    return closing + 1;
  }
}
