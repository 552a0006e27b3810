// From the layers of a field, and a time, to what there is to draw.
import type { HeldStructure, Unavailable } from "../../src/server/protocol/index.ts";
import { request } from "../engine/client.ts";
import { messageOf } from "../ui/toasts.tsx";
import { JUMP_METRES, lookByName, looksOf, type Shape } from "./looks.ts";
import { mechanismOf } from "./mechanism.ts";
import { bigEndianDoubles, isLimelight, limelightFrame, type NumbersReading, recognise, unpack } from "./packings.ts";
import { fieldShapeOf, isNumbers, type Pose } from "./poses.ts";
import { type Frame, fromFrame, originOf, type Stage, sizeOf, stageOf, tagsOf } from "./stage.ts";
import type { Layer, Look, Origin, SceneState } from "./state.ts";
import { type Survey, surveyOf } from "./survey.ts";

interface Reading {
  /** As it was logged. Nothing where the signal has no value. */
  shape?: Shape;
  failure?: Unavailable;
  /** Present for an array of plain numbers; empty when they could not be read. */
  numbers?: Partial<NumbersReading>;
}

export interface SceneItem extends Reading {
  layer: Layer;
  look?: Look;
  /** From the blue corner, and only those that are finite. Components stay as they are, relative to their robot. */
  poses: Pose[];
  /** The stretches that a robot has just driven. */
  trail: Pose[][];
  /** The robot or ghost that it belongs to. */
  carrier?: SceneItem;
}

export interface Scene {
  stage: Stage;
  /** What the poses tell, whatever the user chose. */
  toldOrigin: Origin;
  items: SceneItem[];
}

export interface SceneQuestion {
  source: number;
  timeUs?: number;
  state: SceneState;
  /** Of the source's game, if anything tells. */
  year?: number;
}

export const isPlaced = ({ x, y, z }: Pose): boolean => Number.isFinite(x + y + z);

function read(layer: Layer, held: HeldStructure | Unavailable | null, survey: Survey, season: string): Reading {
  if (!held) return {};
  if ("error" in held) return { failure: held };
  const failed = (error: string): Reading => ({ failure: { error, absent: false } });
  if (held.type === "folder") {
    const mechanism = mechanismOf(held.value);
    return mechanism ? { shape: { kind: "mechanism", ...mechanism } } : failed("a folder, and no Mechanism2d");
  }
  const value = held.value instanceof Uint8Array && survey.isInField2d ? bigEndianDoubles(held.value) : held.value;
  if (!isNumbers(value) || (value.length === 0 && !/^(double|float|int)/.test(held.type))) {
    const shape = fieldShapeOf(value);
    return shape ? { shape } : failed("not a pose, a trajectory or module states");
  }
  try {
    const numbers = recognise(layer, value, survey);
    return { numbers, shape: unpack(value, numbers, numbers.packing === "tag-ids" ? tagsOf(season) : new Map()) };
  } catch (error) {
    return { numbers: { packing: layer.as === "modules" ? "modules" : layer.packing }, ...failed(messageOf(error)) };
  }
}

async function trailOf(source: number, [x, y]: [string, string], toUs: number, seconds: number): Promise<Pose[][]> {
  const pairs = await request("pairs", { source, x, y, range: { fromUs: toUs - seconds * 1e6, toUs } });
  if ("error" in pairs || pairs.scattered) return [];
  const { xs, ys } = pairs;
  const breaks = new Set(pairs.breaks);
  const stretches: Pose[][] = [];
  for (let i = 0; i < xs.length; i++) {
    const wasReset = !(Math.hypot(xs[i] - xs[i - 1], ys[i] - ys[i - 1]) <= JUMP_METRES);
    if (wasReset || breaks.has(i)) stretches.push([]);
    stretches[stretches.length - 1].push({ x: xs[i], y: ys[i], z: 0, heading: 0 });
  }
  return stretches;
}

/** A Limelight without a fix sends zeros. */
function withoutZeros(stretch: Pose[]): Pose[][] {
  const parts: Pose[][] = [[]];
  for (const pose of stretch) {
    if (pose.x === 0 && pose.y === 0) parts.push([]);
    else parts[parts.length - 1].push(pose);
  }
  return parts;
}

/** The robot's own pose tells the origin best. Numbers that need not be positions on the field tell nothing. */
function reachOf(layers: Layer[], surveys: Survey[]) {
  const telling = layers.flatMap((layer, index) => {
    const look = layer.as ?? lookByName(layer.path) ?? (/module|swerve.*state/i.test(layer.path) ? "modules" : "ghost");
    const isOwnFrame = layer.packing === "limelight" || isLimelight(layer.path) || surveys[index].isIntegers;
    const rank = ["robot", "ghost", "trajectory", "points"].indexOf(look);
    return rank < 0 || isOwnFrame || !surveys[index].reach ? [] : [{ rank, reach: surveys[index].reach }];
  });
  return telling.sort((a, b) => a.rank - b.rank)[0]?.reach;
}

/** A source that gives no year gets a plain field. So does one of 2026 whose origin is a later year's. */
export const seasonOf = (state: SceneState, year: number | undefined, told?: Origin): string =>
  state.season ?? (year === undefined || (told === "centre" && year === 2026) ? "plain" : String(year));

/** Puts four modules in WPILib's order. */
function ordered(reading: Reading, { order }: Layer): Reading {
  const { shape } = reading;
  if (shape?.kind !== "modules" || shape.states.length !== order?.length) return reading;
  return { ...reading, shape: { ...shape, states: order.map((index) => shape.states[index]) } };
}

export async function readScene({ source, timeUs, state, year }: SceneQuestion): Promise<Scene> {
  const { layers, trailSeconds } = state;
  const surveys = await Promise.all(layers.map(({ path }) => surveyOf(source, path)));
  const paths = layers.map(({ path }, index) => (surveys[index].isMechanism ? `${path}/` : path));
  const held = await request("structures", { source, paths, timeUs });
  const isOlder = year !== undefined && year < 2026;
  const toldOrigin = isOlder ? "blue-corner" : originOf(reachOf(layers, surveys), sizeOf(seasonOf(state, year)));
  const stage = stageOf(state, seasonOf(state, year, toldOrigin), state.origin ?? toldOrigin);
  const readings = layers.map((layer, index) => ordered(read(layer, held[index], surveys[index], stage.season), layer));
  const looks = looksOf(
    layers,
    readings.map(({ shape }) => shape),
  );

  async function itemOf(layer: Layer, index: number): Promise<SceneItem> {
    const { shape, numbers } = readings[index];
    const packing = numbers?.packing;
    const look = packing === "tag-ids" ? (layer.as ?? "vision") : looks[index];
    const isOwnFrame = packing === "tag-ids" || look === "components";
    const frame: Frame =
      packing === "limelight" ? limelightFrame(layer.path) : isOwnFrame ? "blue-corner" : stage.origin;
    const onField = (poses: Pose[]) => poses.map((pose) => fromFrame(pose, frame, stage));
    const logged = shape?.kind === "poses" && !layer.hidden ? shape.poses : [];
    const poses = onField(look === "components" ? logged : logged.filter(isPlaced));
    const [sample, { position }] = [held[index], surveys[index]];
    const hasTrail = look === "robot" && poses.length === 1 && trailSeconds > 0 && position && sample;
    const trail =
      hasTrail && "timeUs" in sample ? await trailOf(source, position, timeUs ?? sample.timeUs, trailSeconds) : [];
    const stretches = packing === "limelight" ? trail.flatMap(withoutZeros) : trail;
    return { ...readings[index], layer, look, poses, trail: stretches.map(onField) };
  }

  const items = await Promise.all(layers.map(itemOf));
  const robot = items.find(({ look, layer }) => look === "robot" && !layer.hidden);
  for (const item of items) item.carrier = items.find(({ layer }) => layer.path === item.layer.on) ?? robot;
  return { stage, toldOrigin, items };
}
