import { DIRECTIONS, type Joystick } from "./joystick.ts";
import type { Layout, PadAxis, PadButton } from "./layouts.ts";

const BODY =
  "M78 44H222Q256 44 268 84L288 158Q294 190 268 194Q250 196 236 176L218 156H82L64 176Q50 196 32 194Q6 190 12 158L32 84Q44 44 78 44Z";
const STICK_TRAVEL = 11;
const FACE = ["north", "east", "south", "west"] as const;
/** Up, right, down and left, on the screen. */
const STEPS = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];

const within = (value: number, low: number): number => Math.min(Math.max(value, low), 1) || 0;

export function Gamepad({ joystick, layout }: { joystick: Joystick; layout: Layout }) {
  const { buttons, axes, hats, isFrom2027 } = joystick;
  const isDown = (button: PadButton): boolean =>
    (layout.buttons.includes(button) && buttons.get(layout.buttons.indexOf(button) + (isFrom2027 ? 0 : 1))) ||
    (hats.get(0)?.directions.some((direction) => direction === button) ?? false);
  const control = (button: PadButton) => ({ class: isDown(button) ? "control on" : "control", "data-control": button });
  const axis = (name: PadAxis, rest = 0): number => axes.get(layout.axes.indexOf(name)) ?? rest;

  function side(name: "left" | "right", shoulderX: number, [x, y]: number[]) {
    const { triggerRest, labels } = layout;
    const pull = within((axis(`${name}Trigger`, triggerRest) - triggerRest) / (1 - triggerRest), 0);
    const [dx, dy] = [axis(`${name}X`), axis(`${name}Y`)].map((value) => within(value, -1) * STICK_TRAVEL);
    return (
      <>
        <rect class="well" x={shoulderX - 24} y={4} width={48} height={15} rx={3} />
        <rect
          class="pull"
          data-control={`${name}Trigger`}
          x={shoulderX - 24}
          y={4}
          width={48 * pull}
          height={15}
          rx={3}
        />
        <text x={shoulderX + (name === "left" ? -35 : 35)} y={12}>
          {labels[`${name}Trigger`]}
        </text>
        <g {...control(`${name}Bumper`)}>
          <rect x={shoulderX - 24} y={24} width={48} height={15} rx={7} />
          <text x={shoulderX} y={32}>
            {labels[`${name}Bumper`]}
          </text>
        </g>
        <circle class="well" cx={x} cy={y} r={23} />
        <g {...control(`${name}Stick`)}>
          <circle class="stick" cx={x + dx} cy={y + dy} r={12} />
        </g>
      </>
    );
  }

  return (
    <svg class="gamepad present-picture" viewBox="0 0 300 198" role="img" aria-label="The gamepad">
      <path class="body" d={BODY} />
      {side("left", 84, [74, 84])}
      {side("right", 216, [186, 126])}
      {STEPS.map(([dx, dy], index) => (
        <g key={index}>
          <g {...control(DIRECTIONS[index])}>
            <rect x={107 + 14 * dx} y={119 + 14 * dy} width={14} height={14} rx={3} />
          </g>
          <g {...control(FACE[index])}>
            <circle cx={226 + 18 * dx} cy={84 + 18 * dy} r={10} />
            <text x={226 + 18 * dx} y={84.5 + 18 * dy}>
              {layout.labels[FACE[index]]}
            </text>
          </g>
        </g>
      ))}
      {(["back", "guide", "start"] as const).map(
        (button, index) =>
          layout.buttons.includes(button) && (
            <g key={button} {...control(button)}>
              <title>{layout.labels[button]}</title>
              <circle cx={130 + 20 * index} cy={button === "guide" ? 64 : 84} r={6.5} />
            </g>
          ),
      )}
    </svg>
  );
}
