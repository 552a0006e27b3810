// What is drawn where the team has no model of its own.
import {
  BoxGeometry,
  type BufferGeometry,
  Color,
  ConeGeometry,
  CylinderGeometry,
  ExtrudeGeometry,
  IcosahedronGeometry,
  type Matrix4,
  PlaneGeometry,
  Shape,
  Vector2,
} from "three";
import { RoundedBoxGeometry } from "three/addons/geometries/RoundedBoxGeometry.js";
import { modulePosition, TAG_PATTERNS, tagsOf } from "../../api.ts";
import { type Finish, type Model, ModelBuilder } from "./model.ts";
import { matrixOf } from "./placing.ts";

const WHITE = new Color("#ffffff");
const BLACK = new Color("#000000");
const METAL = new Color("#aab2bd");
const DARK = new Color("#30353d");
const TINTED = { isTinted: true };

const tinted = (geometry: BufferGeometry, finish?: Finish): Model =>
  new ModelBuilder().add(geometry, WHITE, undefined, { ...TINTED, ...finish }).build();

/** A metre each way, about the origin. */
export const BOX = tinted(new BoxGeometry());
export const FLAT_BOX = tinted(new BoxGeometry(), { isUnlit: true });
export const GLASS_BOX = tinted(new BoxGeometry(), { isGlass: true });
export const BALL = tinted(new IcosahedronGeometry(0.5, 2));
/** A metre thick, from the origin to 1 on +Y. */
export const BAR = tinted(new CylinderGeometry(0.5, 0.5, 1, 8).translate(0, 0.5, 0));
export const TIP = tinted(new ConeGeometry(0.5, 1, 12).translate(0, 0.5, 0));

/** A swerve base a metre across, with an arrow to its front. */
export const ROBOT = (() => {
  const robot = new ModelBuilder().add(new BoxGeometry(0.82, 0.82, 0.06).translate(0, 0, 0.1), DARK);
  for (let side = 0; side < 4; side++) {
    const turn = (side * Math.PI) / 2;
    const bumper = new RoundedBoxGeometry(0.1, 1, 0.15, 2, 0.035).translate(0.45, 0, 0.125).rotateZ(turn);
    robot.add(bumper, WHITE, undefined, TINTED);
    robot.add(new BoxGeometry(0.035, 0.8, 0.05).translate(0.38, 0, 0.155).rotateZ(turn), METAL);
    const [x, y] = modulePosition(side, 4, 0.29);
    robot.add(new CylinderGeometry(0.06, 0.06, 0.05, 14).translate(x, y, 0.06), BLACK);
    robot.add(new CylinderGeometry(0.045, 0.045, 0.1, 14).rotateX(Math.PI / 2).translate(x, y, 0.18), METAL);
  }
  const arrow = new Shape(
    [0.33, 0, -0.14, 0.2, -0.04, 0, -0.14, -0.2].flatMap((x, i, all) => (i % 2 ? [] : new Vector2(x, all[i + 1]))),
  );
  return robot
    .add(new ExtrudeGeometry(arrow, { depth: 0.03, bevelEnabled: false }).translate(0, 0, 0.13), WHITE)
    .build();
})();

/** The black square's side, and its cells along one. */
const familyOf = (season: string) =>
  season === "2023" ? { name: "16h5", metres: 0.1524, cells: 6 } : { name: "36h11", metres: 0.1651, cells: 8 };

/** The printed face looks along +X. Its cells lie side by side, since layers so close would flicker. */
function addTag(builder: ModelBuilder, id: number, season: string, matrix: Matrix4): void {
  const { name, metres, cells } = familyOf(season);
  const [pitch, inner] = [metres / cells, cells - 2];
  const bits = BigInt(`0x${TAG_PATTERNS[name]?.[id] ?? 0}`);
  for (let row = -1; row <= cells; row++) {
    for (let column = -1; column <= cells; column++) {
      const ring = Math.min(row, column, cells - 1 - row, cells - 1 - column);
      const bit = inner * inner - 1 - ((row - 1) * inner + column - 1);
      const isWhite = ring < 0 || (ring > 0 && ((bits >> BigInt(bit)) & 1n) === 1n);
      const [y, z] = [column + 0.5 - cells / 2, cells / 2 - row - 0.5].map((place) => place * pitch);
      const cell = new PlaneGeometry(pitch, pitch).rotateY(Math.PI / 2).translate(0.008, y, z);
      builder.add(cell, isWhite ? WHITE : BLACK, matrix, { isUnlit: true });
    }
  }
  const side = metres + 2 * pitch;
  builder.add(new BoxGeometry(0.006, side, side).translate(-0.004, 0, 0), METAL, matrix);
}

const tagModels = new Map<string, Model>();

/** All of a season's tags, in their places. */
export function tagsModel(season: string): Model {
  if (!tagModels.has(season)) {
    const builder = new ModelBuilder();
    for (const [id, pose] of tagsOf(season)) addTag(builder, id, season, matrixOf(pose));
    tagModels.set(season, builder.build());
  }
  return tagModels.get(season) ?? [];
}
