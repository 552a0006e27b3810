// What the conversion of a tab may ask, and where it leaves what it cannot show.
import type { Assets } from "../../../src/server/protocol/files.ts";
import { type Color, freeColor } from "../../api.ts";
import type { Source } from "./tab.ts";

/** What the open source says of a path. */
export interface Found {
  /** Itself, or the first of its members. */
  leaves: string[];
  unit?: string;
  /** Of a whole channel. */
  type?: string;
}

export interface Surroundings {
  /** Only the paths that an open source has. */
  found: ReadonlyMap<string, Found>;
  assets?: Assets;
  hasPanel(type: string): boolean;
}

export interface Context extends Surroundings {
  /** Tells the user of something that is left out, or shown in another way. */
  note(text: string): void;
  /** Puts signals in a table instead. `why` is a sentence. */
  keep(sources: Source[], why: string): void;
}

export interface NewPanel {
  type: string;
  state: object;
}

/** A signal shows at most this many of its members in a table. */
export const MOST_MEMBERS = 24;

/** These of AdvantageScope's colours vanish in one theme or the other, so they keep only their hue. */
const LEGIBLE = new Map([
  ["#0000ff", "#4d6bff"],
  ["#00ff00", "#14b814"],
  ["#ffff00", "#bdb000"],
  ["#00ffff", "#00b0c0"],
  ["#5f4528", "#96693a"],
]);

export function colorOf({ options }: Source, others: { color: Color }[]): Color {
  const color = options.color ?? options.bumpers ?? "";
  return /^#[0-9a-f]{6}$/i.test(color) ? (LEGIBLE.get(color) ?? color) : freeColor(others.map((other) => other.color));
}

export const listed = (sources: Source[]): string => [...new Set(sources.map(({ key }) => key))].join(", ");
