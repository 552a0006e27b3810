// What is drawn on a plane: the field, and one signal against another.

import { z } from "zod";
import { asNumbers } from "../../analysis/as-numbers.ts";
import { fieldShapeOf } from "../../analysis/field-shapes.ts";
import { heldPairs } from "../../analysis/held-pairs.ts";
import { AbsentError, signalsOf } from "../../analysis/query.ts";
import type { Recording } from "../../recording/recording.ts";
import type { FieldQuestion, FieldValue } from "../protocol/workbench.ts";
import { type RouteFile, rangeParams, sourceParams, unavailable } from "../route.ts";
import type { Source } from "../source.ts";

const MOST_TRAIL_POINTS = 5000;
/** No robot drives this far between two samples: its pose was reset. */
const JUMP_METRES = 1.5;

async function trailOf(recording: Recording, paths: string[], untilUs: number, spanUs: number): Promise<Float64Array> {
  const [x, y] = await signalsOf(recording, paths);
  if (x instanceof Error || y instanceof Error) return new Float64Array();
  const { xs, ys, scattered } = await heldPairs(
    x,
    y,
    { fromUs: untilUs - spanUs, toUs: untilUs },
    MOST_TRAIL_POINTS * 10,
  );
  const stride = Math.ceil(xs.length / MOST_TRAIL_POINTS);
  const points: number[] = [];
  for (let i = 0; i < xs.length && !scattered; i++) {
    if (Math.hypot(xs[i] - xs[i - 1], ys[i] - ys[i - 1]) > JUMP_METRES) points.push(Number.NaN, Number.NaN);
    if ((xs.length - 1 - i) % stride === 0) points.push(xs[i], ys[i]);
  }
  return Float64Array.from(points);
}

async function fieldValue(
  source: Source,
  { path, numbers, trailUs }: FieldQuestion,
  atUs?: number,
): Promise<FieldValue> {
  const { recording } = source;
  const member = await recording.catalog.findAnyPrefix(path);
  if (!member) throw new AbsentError(path);
  const [held] = await source.valuesAt([member], atUs);
  if (held?.value instanceof Error) throw held.value;
  const shape = fieldShapeOf(held?.value ?? [], numbers);
  if (!shape) throw new Error("not a pose, a trajectory or module states");
  if (shape.kind === "modules") return { kind: "modules", states: Float64Array.from(shape.numbers) };
  const members = trailUs > 0 ? shape.trailMembers?.map((name) => `${member.path}/${name}`) : undefined;
  const trail = members && held ? await trailOf(recording, members, atUs ?? held.timeUs, trailUs) : new Float64Array();
  return { kind: "poses", poses: Float64Array.from(shape.numbers), trail };
}

const layerParams = z.object({
  path: z.string(),
  numbers: z.object({ are: z.enum(["poses", "modules"]), angles: z.enum(["degrees", "radians"]) }),
  trailUs: z.number().min(0),
});

const routes: RouteFile = ({ sources }) => ({
  fieldValues: {
    params: sourceParams.extend({ layers: z.array(layerParams).max(100), timeUs: z.number().optional() }),
    forViewers: true,
    handle({ source, layers, timeUs }) {
      return Promise.all(layers.map((layer) => fieldValue(sources.get(source), layer, timeUs).catch(unavailable)));
    },
  },
  pairs: {
    params: sourceParams.extend({ x: z.string(), y: z.string(), range: rangeParams }),
    forViewers: true,
    async handle({ source, x, y, range }) {
      const signals = await signalsOf(sources.get(source).recording, [x, y]);
      const [across, up] = signals.map((signal) => (signal instanceof Error ? signal : asNumbers(signal)));
      if (across instanceof Error) return unavailable(across);
      if (up instanceof Error) return unavailable(up);
      if (across.isText || up.isText) return unavailable(new Error(`${across.isText ? x : y} is text, not a number`));
      return { ...(await heldPairs(across, up, range)), xUnit: across.facts.unit, yUnit: up.facts.unit };
    },
  },
});

export default routes;
