import { type Color, Matrix4, Vector3 } from "three";
import { fromFrame, type Stage, tagsOf } from "../../api.ts";
import type { Batch } from "./batch.ts";
import { drawAxes } from "./draw-items.ts";
import type { Models } from "./models.ts";
import { assetFrame, matrixOf, product } from "./placing.ts";
import { BOX, FLAT_BOX, GLASS_BOX, tagsModel } from "./plain-models.ts";

const WALL = { height: 0.5, thickness: 0.06 };
const HUB_HEIGHT = 1.3;
/** So that the tags on a hub's faces stay clear of it. */
const HUB_INSET = 0.06;
const MOST_GRID_LINES = 40;

function drawPlainField(batch: Batch, stage: Stage, color: (name: string) => Color): void {
  const { length, width } = stage;
  const at = (x: number, y: number, z: number) => new Vector3(x, y, z);
  const outline = color("outline");
  batch.block(FLAT_BOX, at(length / 2, width / 2, -0.03), [length, width, 0.05], color("carpet").lerp(outline, 0.1));
  const grid = color("carpet").lerp(outline, 0.4);
  const pitch = 10 ** Math.max(Math.ceil(Math.log10(Math.max(length, width) / MOST_GRID_LINES)), 0);
  for (let x = pitch; x < length; x += pitch)
    batch.block(FLAT_BOX, at(x, width / 2, -0.004), [0.02, width, 0.006], grid);
  for (let y = pitch; y < width; y += pitch)
    batch.block(FLAT_BOX, at(length / 2, y, -0.004), [length, 0.02, 0.006], grid);
  batch.block(FLAT_BOX, at(length / 2, width / 2, 0), [0.05, width, 0.006], outline);
  const { height, thickness } = WALL;
  for (const y of [-thickness / 2, width + thickness / 2]) {
    batch.block(GLASS_BOX, at(length / 2, y, height / 2), [length, 0.01, height], outline);
    for (const z of [0.015, height]) batch.block(BOX, at(length / 2, y, z), [length, 0.03, 0.03], outline);
  }
  for (const [alliance, x] of [
    ["blue", -thickness],
    ["red", length + thickness],
  ] as const)
    batch.block(BOX, at(x, width / 2, height / 2), [thickness, width + 0.1, height], color(`${alliance}-alliance`));
  for (const { alliance, x, y, size } of stage.hubs) {
    const side = size - HUB_INSET;
    batch.block(GLASS_BOX, at(x, y, HUB_HEIGHT / 2), [side, side, HUB_HEIGHT], color(`${alliance}-alliance`));
    batch.block(BOX, at(x, y, 0.02), [side, side, 0.04], color(`${alliance}-alliance`));
  }
  // A post tells where a tag is, for want of what it hangs on.
  for (const tag of tagsOf(stage.season).values()) {
    const top = at(-0.02, 0, 0).applyMatrix4(matrixOf(tag));
    batch.bar(top.clone().setZ(0), top, 0.015, outline);
  }
}

export function drawStage(batch: Batch, stage: Stage, models: Models, color: (name: string) => Color): void {
  const { field, fieldAsset } = models;
  if (field && fieldAsset) {
    const matrix = product(assetFrame(stage, fieldAsset.isTurned), field.matrix);
    const logged = new Set([...models.pieces.values()].map(({ kind }) => kind));
    for (const model of [field.body, ...field.apart.filter((_, kind) => !logged.has(kind))]) batch.add(model, matrix);
  } else drawPlainField(batch, stage, color);
  batch.add(tagsModel(stage.season), new Matrix4());
  drawAxes(batch, matrixOf(fromFrame({ x: 0, y: 0, z: 0.02, heading: 0 }, stage.origin, stage)), 0.6);
}
