// What the demo robot publishes for the mechanism, joystick and 3D views.
import type { Value } from "../networktables/protocol.ts";
import type { MatchPlay } from "./match-play.ts";

type Sample = [name: string, type: string, value: Value];

const MECHANISM = "/SmartDashboard/Superstructure";
const JOYSTICK = "/DriverStation/Joystick0";
const BUTTONS = { a: 1, y: 8, leftBumper: 16 };
const FUEL = { radius: 0.075, columns: 6, rows: 18, pitch: 0.2, x: 7.77, y: 2.33 };
const SHOT_SECONDS = 0.9;
const HUB_MOUTH = { x: 4.626, y: 4.035, z: 1.4 };

const ligament = (name: string, angle: number, length: number, color: string, weight: number): Sample[] => [
  [`${MECHANISM}/${name}/.type`, "string", "line"],
  [`${MECHANISM}/${name}/angle`, "double", Number(angle.toFixed(1))],
  [`${MECHANISM}/${name}/length`, "double", Number(length.toFixed(3))],
  [`${MECHANISM}/${name}/color`, "string", color],
  [`${MECHANISM}/${name}/weight`, "double", weight],
];

const root = (name: string, x: number, y: number): Sample[] => [
  [`${MECHANISM}/${name}/x`, "double", x],
  [`${MECHANISM}/${name}/y`, "double", y],
];

function joystick({ drive, mode, state }: MatchPlay): Sample[] {
  const isDriven = mode === "teleop";
  const stick = (speed: number) => Math.fround(Math.max(-1, Math.min(1, Math.round(-speed * 28) / 128)) + 0);
  const { x, y, heading } = drive.velocity;
  const axes = [stick(y), stick(x), Number(state === "Intaking"), Number(state === "Shooting"), stick(heading), 0];
  const held = { Aiming: BUTTONS.a, Shooting: BUTTONS.a, Climbing: BUTTONS.y, Intaking: BUTTONS.leftBumper };
  return [
    [`${JOYSTICK}/Name`, "string", "Driver's controller"],
    [`${JOYSTICK}/Xbox`, "boolean", true],
    [`${JOYSTICK}/ButtonCount`, "int", 10],
    [`${JOYSTICK}/ButtonValues`, "int", isDriven ? (held[state as keyof typeof held] ?? 0) : 0],
    [`${JOYSTICK}/AxisValues`, "float[]", axes.map((value) => (isDriven ? value : 0))],
    [`${JOYSTICK}/POVs`, "int[]", [isDriven && state === "Climbing" ? 0 : -1]],
  ];
}

export class DemoViews {
  #intakeDegrees = 95;
  #hoodDegrees = -70;
  #mastMetres = 0.45;
  #scored = 0;
  #shots: { x: number; y: number; atSeconds: number }[] = [];
  #floor: { x: number; y: number }[] = [];

  samples(play: MatchPlay): Sample[] {
    const { state } = play;
    const eased = (value: number, goal: number) => value + (goal - value) * 0.2;
    this.#intakeDegrees = eased(this.#intakeDegrees, state === "Intaking" ? 10 : 95);
    this.#hoodDegrees = eased(this.#hoodDegrees, state === "Aiming" || state === "Shooting" ? -30 : -70);
    this.#mastMetres = eased(this.#mastMetres, state === "Climbing" ? 0.85 : 0.45);
    return [
      [`${MECHANISM}/.type`, "string", "Mechanism2d"],
      [`${MECHANISM}/dims`, "double[]", [1.6, 1.3]],
      [`${MECHANISM}/backgroundColor`, "string", "#000020"],
      ...root("Intake", 1.1, 0.18),
      ...ligament("Intake/Arm", this.#intakeDegrees, 0.3, "#F0A31E", 6),
      ...ligament("Intake/Arm/Roller", -55, 0.14, "#F5EC6E", 5),
      ...root("Shooter", 0.6, 0.15),
      ...ligament("Shooter/Mast", 90, this.#mastMetres, "#AAB2BD", 7),
      ...ligament("Shooter/Mast/Hood", this.#hoodDegrees, 0.28, "#1ECE9D", 6),
      ...joystick(play),
    ];
  }

  /** x, y and z of each piece that lies in the middle or is in flight. */
  fuel({ drive: { pose }, state, scored }: MatchPlay, seconds: number): number[] {
    if (scored > this.#scored) this.#shots.push({ ...pose, atSeconds: seconds });
    this.#scored = scored;
    this.#shots = this.#shots.filter(({ atSeconds }) => seconds - atSeconds < SHOT_SECONDS);
    if (state === "Idle" || state === "Shooting") {
      this.#floor = Array.from({ length: FUEL.columns * FUEL.rows }, (_, i) => ({
        x: FUEL.x + (i % FUEL.columns) * FUEL.pitch,
        y: FUEL.y + Math.floor(i / FUEL.columns) * FUEL.pitch,
      }));
    }
    this.#floor = this.#floor.filter(({ x, y }) => Math.hypot(x - pose.x, y - pose.y) > 0.5);
    const flying = this.#shots.flatMap(({ x, y, atSeconds }) => {
      const share = (seconds - atSeconds) / SHOT_SECONDS;
      const towards = (from: number, to: number) => from + (to - from) * share;
      return [towards(x, HUB_MOUTH.x), towards(y, HUB_MOUTH.y), towards(0.8, HUB_MOUTH.z) + 4 * share * (1 - share)];
    });
    return [...this.#floor.flatMap(({ x, y }) => [x, y, FUEL.radius]), ...flying];
  }
}
