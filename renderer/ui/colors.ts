// A saved colour is a place in the palette, which each theme fills in its own way, or a colour of the user's own.
import * as z from "zod";

export const COLOR_NAMES = [
  "Blue",
  "Orange",
  "Green",
  "Yellow or indigo",
  "Vermilion",
  "Violet or sky blue",
  "Pink",
  "White or black",
];

export const colorSchema = z
  .union([z.int().min(0), z.string().regex(/^#[0-9a-fA-F]{6}$/)])
  .describe("A place in the palette, or #rrggbb");

export type Color = z.infer<typeof colorSchema>;

export function freeColor(used: (Color | undefined)[]): number {
  let color = 0;
  while (used.includes(color)) color++;
  return color;
}

export const cssColor = (color: Color): string =>
  typeof color === "string" ? color : `var(--trace-${color % COLOR_NAMES.length})`;

export const canvasColor = (color: Color, named: (name: string) => string): string =>
  typeof color === "string" ? color : named(`trace-${color % COLOR_NAMES.length}`);
