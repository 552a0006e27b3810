import { toJson } from "../decoders/values.ts";

/** Text from a log or a robot must not steer the terminal. */
export const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);

export function warn(message: string): void {
  process.stderr.write(`${message.split("\n").map(printable).join("\n")}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${toJson(value)}\n`);
}

/** Columns from `firstNumeric` on are aligned right. */
export function printTable(header: string[], rows: string[][], firstNumeric = header.length): void {
  const lines = [header, ...rows].map((cells) => cells.map(printable));
  const widths = header.map((_, i) =>
    lines.reduce((widest, cells) => Math.max(widest, Math.min(80, cells[i].length)), 0),
  );
  const pad = (cell: string, i: number): string =>
    i >= firstNumeric ? cell.padStart(widths[i]) : cell.padEnd(widths[i]);
  process.stdout.write(lines.map((cells) => `${cells.map(pad).join("  ").trimEnd()}\n`).join(""));
}

/** On a terminal it is one line that rewrites itself. Elsewhere only slow work reports, now and then. */
export class Progress {
  readonly #label: string;
  readonly #everyMs = process.stderr.isTTY ? 150 : 2000;
  #shownAt = performance.now();
  #isShowing = false;

  constructor(label: string) {
    this.#label = printable(label);
  }

  readonly update = (fraction: number): void => {
    if (performance.now() - this.#shownAt < this.#everyMs) return;
    this.#shownAt = performance.now();
    this.#isShowing = process.stderr.isTTY;
    const line = `${this.#label}: ${Math.floor(fraction * 100)}%`;
    process.stderr.write(this.#isShowing ? `\r${line}\x1b[K` : `${line}\n`);
  };

  clear(): void {
    if (this.#isShowing) process.stderr.write("\r\x1b[K");
  }
}
