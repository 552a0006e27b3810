// A joystick's state from the channels of its folder, whichever framework and year logged it.
import type { Structure } from "../../../src/server/protocol/index.ts";
import { isNumbers, isRecord } from "../../api.ts";
import type { LayoutName } from "./state.ts";

export const DIRECTIONS = ["up", "right", "down", "left"] as const;
export type Direction = (typeof DIRECTIONS)[number];

export interface Joystick {
  name?: string;
  /** By the number that robot code uses: from 1 up to 2026, and from 0 since. */
  buttons: Map<number, boolean>;
  axes: Map<number, number>;
  hats: Map<number, { logged: number; directions: Direction[] }>;
  isFrom2027: boolean;
  likelyLayout: LayoutName;
}

/** A mask beyond 2^53 comes as text. */
function bitsOf(mask: Structure | undefined): boolean[] | undefined {
  if (!Number.isInteger(mask) && !(typeof mask === "string" && /^-?\d+$/.test(mask))) return undefined;
  return Array.from({ length: 64 }, (_, bit) => ((BigInt(mask as number | string) >> BigInt(bit)) & 1n) === 1n);
}

function numbered<Value>(values: Value[], available: boolean[] | undefined, first = 0): Map<number, Value> {
  return new Map(values.flatMap((value, index) => (available && !available[index] ? [] : [[index + first, value]])));
}

/** Up to 2026 a hat is degrees clockwise from up, or -1. Since then it is a bit for each direction. */
function directionsOf(hat: number, isFrom2027: boolean): Direction[] {
  if (hat < 0) return [];
  return DIRECTIONS.filter((_, index) =>
    isFrom2027 ? (hat >> index) & 1 : Math.cos(((hat - 90 * index) * Math.PI) / 180) > 0.5,
  );
}

/** Only AdvantageKit logs the device. Otherwise the counts tell the pads that most teams have. */
function layoutOf(isXbox: Structure | undefined, joystick: Omit<Joystick, "likelyLayout">): LayoutName {
  const { name = "", buttons, axes, isFrom2027 } = joystick;
  if (/playstation|dualsense|dualshock|\bps[45]\b|^wireless controller/i.test(name)) return "playstation";
  if (isXbox === true) return "xbox";
  if (axes.size !== 6 || isXbox === false) return "numbers";
  return (isFrom2027 ? buttons.has(14) : buttons.size === 10 || buttons.size === 16) ? "xbox" : "numbers";
}

/** Nothing while it is unplugged. */
export function joystickOf(folder: Structure, isSourceFrom2027: boolean): Joystick | undefined {
  if (!isRecord(folder)) return undefined;
  const isFrom2027 = isSourceFrom2027 || "ButtonsAvailable" in folder;
  const numbers = (...names: string[]) => names.map((name) => folder[name]).find(isNumbers) ?? [];
  const bits = bitsOf(folder.ButtonValues) ?? [];
  const available = bitsOf(folder.ButtonsAvailable);
  const count = typeof folder.ButtonCount === "number" ? folder.ButtonCount : bits.lastIndexOf(true) + 1;
  const pressed = Array.isArray(folder.buttons) ? folder.buttons.map(Boolean) : available ? bits : bits.slice(0, count);
  const hats = numbers("povs", "POVs", "POVValues").map((logged) => ({
    logged,
    directions: directionsOf(logged, isFrom2027),
  }));
  const joystick = {
    name: typeof folder.Name === "string" ? folder.Name : undefined,
    buttons: numbered(pressed, available, isFrom2027 ? 0 : 1),
    axes: numbered(numbers("axes", "AxisValues"), bitsOf(folder.AxesAvailable)),
    hats: numbered(hats, bitsOf(folder.POVsAvailable)),
    isFrom2027,
  };
  if (joystick.buttons.size + joystick.axes.size + joystick.hats.size === 0) return undefined;
  return { ...joystick, likelyLayout: layoutOf(folder.Xbox ?? folder.IsGamepad, joystick) };
}
