// A model is a few large parts, however many meshes it was made of: each part takes one draw call.
import { BufferAttribute, BufferGeometry, type Color, type Matrix4, type Texture } from "three";
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";

export interface Finish {
  map?: Texture;
  isGlass?: boolean;
  /** It takes the colour that it is drawn with. */
  isTinted?: boolean;
  isUnlit?: boolean;
}

export type Part = Finish & { geometry: BufferGeometry };
export type Model = Part[];

/** A copy with plain floats, which quantized and interleaved attributes are not. */
function floatsOf(source: BufferGeometry, name: string, size: number): BufferAttribute | undefined {
  const given = source.getAttribute(name);
  if (!given) return undefined;
  const floats = new Float32Array(given.count * size);
  for (let i = 0; i < given.count; i++) for (let k = 0; k < size; k++) floats[i * size + k] = given.getComponent(i, k);
  return new BufferAttribute(floats, size);
}

export class ModelBuilder {
  readonly #groups = new Map<string, { finish: Finish; geometries: BufferGeometry[] }>();

  /** The colour goes into the vertices, so that meshes of many colours can be merged. */
  add(source: BufferGeometry, color: Color, matrix?: Matrix4, finish: Finish = {}): this {
    const position = floatsOf(source, "position", 3);
    if (!position?.count) return this;
    const { count } = position;
    const geometry = new BufferGeometry().setAttribute("position", position);
    const index = source.index ? Uint32Array.from(source.index.array) : new Uint32Array(count).map((_, i) => i);
    geometry.setIndex(new BufferAttribute(index, 1));
    const normal = floatsOf(source, "normal", 3);
    if (normal) geometry.setAttribute("normal", normal);
    else geometry.computeVertexNormals();
    const colors = floatsOf(source, "color", 3) ?? new BufferAttribute(new Float32Array(count * 3).fill(1), 3);
    const levels = color.toArray();
    for (let i = 0; i < count * 3; i++) colors.array[i] *= levels[i % 3];
    geometry.setAttribute("color", colors);
    if (finish.map)
      geometry.setAttribute("uv", floatsOf(source, "uv", 2) ?? new BufferAttribute(new Float32Array(count * 2), 2));
    if (matrix) geometry.applyMatrix4(matrix);
    // A mirrored mesh would be inside out.
    if (matrix && matrix.determinant() < 0) index.reverse();

    const key = [finish.map?.uuid, !finish.isGlass, !finish.isTinted, !finish.isUnlit].join();
    const group = this.#groups.get(key) ?? { finish, geometries: [] };
    this.#groups.set(key, group);
    group.geometries.push(geometry);
    return this;
  }

  build(): Model {
    return [...this.#groups.values()].map(({ finish, geometries }) => ({
      ...finish,
      geometry: mergeGeometries(geometries),
    }));
  }
}
