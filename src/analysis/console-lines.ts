// The lines of text signals, with errors and warnings marked.
import { Pacer } from "../platform/pacer.ts";
import type { Signal } from "../recording/signal.ts";

export type Level = "error" | "warning" | "info";

export interface Line {
  timeUs: number;
  text: string;
  level: Level;
  /** Part of a stack trace, which has the level of the line that it belongs to. */
  continues: boolean;
}

const SERIOUSNESS: Record<Level, number> = { info: 0, warning: 1, error: 2 };
const LONGEST_LINE = 4000;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colour codes start with one
const COLOR_CODES = /\x1b\[[\d;]*m/g;
const CONTINUATION = /^\s+(at |\.\.\. \d+ more|File ")|^Caused by:/;
/** A Driver Station's, which is one sample however many lines it has. */
const REPORT = /^(Error|Warning) -?\d+: /;
const DECLARED_LEVEL = /^\W{0,3}(?:(error|severe|fatal)|(warn(?:ing)?))\b(?!\s*=\s*-?[\d.])/i;
/** "Error" as a verdict, not as in "heading error: 0.02" or "0 errors". */
const ERROR_WORDS =
  /\b(ERROR|FATAL|SEVERE|Traceback)\b|(Exception|[a-z]Error)\b(?!\s*[:=]\s*-?\d)|\b[Ee]rror\b(?!\s*([:=]|is|of)?\s*-?[\d.])|\b[Ff]ail(ed|ure)\b/;
const WARNING_WORDS = /\bwarn(ing)?\b|\boverrun\b|\bbrown ?out\b/i;

export function levelOf(text: string): Level {
  const declared = DECLARED_LEVEL.exec(text);
  if (declared?.[2]) return "warning";
  return declared || ERROR_WORDS.test(text) ? "error" : WARNING_WORDS.test(text) ? "warning" : "info";
}

const known = new WeakMap<Signal, { generation: number; samples: number; lines: Line[] }>();

/** The same array each time, which grows with the signal. */
export async function linesOf(signal: Signal, textAt: (sample: number) => string): Promise<Line[]> {
  const pacer = new Pacer();
  for (;;) {
    let state = known.get(signal);
    if (state?.generation !== signal.generation) {
      state = { generation: signal.generation, samples: 0, lines: [] };
      known.set(signal, state);
    }
    if (state.samples >= signal.length) return state.lines;
    const sample = state.samples++;
    const first = state.lines.length;
    for (const whole of textAt(sample)
      .replace(COLOR_CODES, "")
      .split(/\r\n|\r|\n/)) {
      const text = whole.length > LONGEST_LINE ? `${whole.slice(0, LONGEST_LINE)}…` : whole;
      const isInReport = text.startsWith("\t") && REPORT.test(state.lines[first]?.text ?? "");
      const continues = isInReport || CONTINUATION.test(text);
      const level = continues ? (state.lines.at(-1)?.level ?? "info") : levelOf(text);
      if (text.trim() !== "") state.lines.push({ timeUs: signal.times[sample], text, level, continues });
    }
    if (sample % 64 === 0 && pacer.isDue) await pacer.pause();
  }
}

/** In time order: the lines that hold every word of `search`, in any case. */
export function searchLines(lists: Line[][], search: string): Line[] {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = ({ text }: Line) => words.every((word) => text.toLowerCase().includes(word));
  const lines = lists.flatMap((list) => list.filter(matches));
  return lists.length > 1 ? lines.sort((a, b) => a.timeUs - b.timeUs) : lines;
}

/** The last line up to a time. Of lines printed at that very time, the first of the most serious: a trace's head. */
export function lineAt(lines: Line[], timeUs: number): number {
  const last = lines.findLastIndex((line) => line.timeUs <= timeUs);
  let best = last;
  for (let index = last; lines[index]?.timeUs === timeUs; index--) {
    if (SERIOUSNESS[lines[index].level] >= SERIOUSNESS[lines[best].level]) best = index;
  }
  return best;
}
