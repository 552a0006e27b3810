// Which number is which control on a gamepad.
import type { LayoutName } from "./state.ts";

export type PadButton =
  | "south"
  | "east"
  | "west"
  | "north"
  | "back"
  | "guide"
  | "start"
  | `${"left" | "right"}${"Bumper" | "Stick" | "Trigger"}`
  | "up"
  | "down"
  | "left"
  | "right";

export type PadAxis = `${"left" | "right"}${"X" | "Y" | "Trigger"}`;

export interface Layout {
  /** From the first button on. */
  buttons: PadButton[];
  axes: PadAxis[];
  /** Where a trigger rests. It goes up to 1. */
  triggerRest: number;
  labels: Record<PadButton, string>;
}

const words = <Word extends string>(text: string): Word[] => text.split(" ") as Word[];

const XBOX_LABELS: Layout["labels"] = {
  ...{ south: "A", east: "B", west: "X", north: "Y", back: "Back", guide: "Guide", start: "Start" },
  ...{ leftBumper: "LB", rightBumper: "RB", leftTrigger: "LT", rightTrigger: "RT" },
  ...{ leftStick: "Left stick", rightStick: "Right stick" },
  ...{ up: "D-pad up", down: "D-pad down", left: "D-pad left", right: "D-pad right" },
};

const PLAYSTATION_LABELS: Layout["labels"] = {
  ...XBOX_LABELS,
  ...{ south: "×", east: "○", west: "□", north: "△", back: "Share", guide: "PS", start: "Options" },
  ...{ leftBumper: "L1", rightBumper: "R1", leftTrigger: "L2", rightTrigger: "R2" },
};

const XBOX: Layout = {
  buttons: words("south east west north leftBumper rightBumper back start leftStick rightStick"),
  axes: words("leftX leftY leftTrigger rightTrigger rightX rightY"),
  triggerRest: 0,
  labels: XBOX_LABELS,
};

const PLAYSTATION: Layout = {
  buttons: words(
    "west south east north leftBumper rightBumper leftTrigger rightTrigger back start leftStick rightStick guide",
  ),
  axes: words("leftX leftY rightX leftTrigger rightTrigger rightY"),
  triggerRest: -1,
  labels: PLAYSTATION_LABELS,
};

/** From 2027 every gamepad has the same numbers. */
const GAMEPAD: Omit<Layout, "labels"> = {
  buttons: words(
    "south east west north back guide start leftStick rightStick leftBumper rightBumper up down left right",
  ),
  axes: words("leftX leftY rightX rightY leftTrigger rightTrigger"),
  triggerRest: 0,
};

export function layoutNamed(name: LayoutName, isFrom2027: boolean): Layout | undefined {
  if (name === "numbers") return undefined;
  const layout = name === "xbox" ? XBOX : PLAYSTATION;
  return isFrom2027 ? { ...layout, ...GAMEPAD } : layout;
}
