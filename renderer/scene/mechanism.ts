// A Mechanism2d, from the channels of its folder.
import type { Structure } from "../../src/server/protocol/index.ts";
import { isNumbers, isRecord } from "./poses.ts";

type Point = [x: number, y: number];

export interface Ligament {
  /** Its root's name, its parents' and its own, joined by `/`. */
  name: string;
  start: Point;
  end: Point;
  color: string;
  weight: number;
  /** As published: in degrees, from its parent's direction. */
  angle: number;
  length: number;
}

export interface Mechanism {
  dimensions: Point;
  backgroundColor?: string;
  /** Parents come before their children. */
  ligaments: Ligament[];
}

const isFiniteNumber = (value: unknown): value is number => Number.isFinite(value);

const colorOf = (value: Structure | undefined): string | undefined =>
  typeof value === "string" && /^#[0-9a-f]{6}$/i.test(value) ? value : undefined;

/** Nothing until the folder has its `dims`. Keys arrive one by one, so a ligament waits for all four of its own. */
export function mechanismOf(folder: Structure): Mechanism | undefined {
  if (!isRecord(folder) || !isNumbers(folder.dims)) return undefined;
  const [width, height] = folder.dims;
  if (!Number.isFinite(width + height)) return undefined;
  const tables = new Set(Object.keys(folder).map((key) => key.slice(0, Math.max(key.lastIndexOf("/"), 0))));
  const tips = new Map<string, { at: Point; degrees: number }>();
  const ligaments: Ligament[] = [];
  for (const name of [...tables].sort()) {
    const key = (last: string): Structure | undefined => folder[`${name}/${last}`];
    if (!name.includes("/")) {
      // From 2027 a root has one array.
      const position = key("position");
      const [x, y] = isNumbers(position) ? position : [key("x"), key("y")];
      if (isFiniteNumber(x) && isFiniteNumber(y)) tips.set(name, { at: [x, y], degrees: 0 });
      continue;
    }
    const parent = tips.get(name.slice(0, name.lastIndexOf("/")));
    const [angle, length, weight] = ["angle", "length", "weight"].map(key);
    if (!parent || !isFiniteNumber(angle) || !isFiniteNumber(length) || !isFiniteNumber(weight)) continue;
    if (typeof key("color") !== "string") continue;
    const degrees = parent.degrees + angle;
    const radians = (degrees * Math.PI) / 180;
    const end: Point = [parent.at[0] + length * Math.cos(radians), parent.at[1] + length * Math.sin(radians)];
    tips.set(name, { at: end, degrees });
    ligaments.push({ name, start: parent.at, end, color: colorOf(key("color")) ?? "#808080", weight, angle, length });
  }
  return { dimensions: [width, height], backgroundColor: colorOf(folder.backgroundColor), ligaments };
}
