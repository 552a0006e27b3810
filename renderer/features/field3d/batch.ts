// Each picture is described afresh, and every copy of a part goes into one draw call.
import {
  Color,
  DoubleSide,
  Group,
  InstancedMesh,
  type Material,
  Matrix4,
  MeshBasicMaterial,
  MeshLambertMaterial,
  Quaternion,
  Vector3,
} from "three";
import type { Model, Part } from "./model.ts";
import { AXES } from "./placing.ts";
import { BAR } from "./plain-models.ts";

type Copies = { matrix: Matrix4; color: Color }[];

const WHITE = new Color("#ffffff");

function materialOf({ map, isGlass, isUnlit }: Part, isGhost: boolean): Material {
  const seeThrough = { transparent: true, opacity: isGhost ? 0.4 : 0.25, depthWrite: isGhost };
  if (isGhost) return new MeshLambertMaterial(seeThrough);
  const common = { vertexColors: true, map: map ?? null, ...(isGlass && seeThrough) };
  // CAD is not always closed.
  return isUnlit
    ? new MeshBasicMaterial(common)
    : new MeshLambertMaterial({ ...common, side: DoubleSide, forceSinglePass: true });
}

/** The copies of the parts that are solid, or of those that are ghosts. */
class Pool {
  readonly group = new Group();
  readonly #isGhost: boolean;
  readonly #meshes = new Map<Part, InstancedMesh<Part["geometry"], Material>>();
  readonly #wanted = new Map<Part, Copies>();

  constructor(isGhost: boolean) {
    this.#isGhost = isGhost;
  }

  add(part: Part, matrix: Matrix4, color: Color): void {
    const copies = this.#wanted.get(part) ?? [];
    this.#wanted.set(part, copies);
    copies.push({ matrix, color: this.#isGhost || part.isTinted ? color : WHITE });
  }

  commit(): void {
    for (const mesh of this.#meshes.values()) mesh.visible = false;
    for (const [part, copies] of this.#wanted) {
      const mesh = this.#meshFor(part, copies.length);
      for (const [index, { matrix, color }] of copies.entries()) {
        mesh.setMatrixAt(index, matrix);
        mesh.setColorAt(index, color);
      }
      Object.assign(mesh, { visible: true, count: copies.length });
      for (const changed of [mesh.instanceMatrix, mesh.instanceColor]) if (changed) changed.needsUpdate = true;
    }
    this.#wanted.clear();
  }

  dispose(): void {
    for (const mesh of this.#meshes.values()) for (const each of [mesh, mesh.geometry, mesh.material]) each.dispose();
  }

  #meshFor(part: Part, count: number): InstancedMesh {
    const old = this.#meshes.get(part);
    if (old && old.instanceMatrix.count >= count) return old;
    old?.removeFromParent().dispose();
    const mesh = new InstancedMesh(part.geometry, old?.material ?? materialOf(part, this.#isGhost), count * 2);
    mesh.frustumCulled = false;
    this.#meshes.set(part, mesh);
    this.group.add(mesh);
    return mesh;
  }
}

export class Batch {
  readonly #pools = [new Pool(false), new Pool(true)];
  readonly groups = this.#pools.map(({ group }) => group);

  add(model: Model, matrix: Matrix4, color = WHITE, isGhost = false): void {
    for (const part of model) this.#pools[Number(isGhost)].add(part, matrix, color);
  }

  /** A model of unit size, stretched. */
  block(model: Model, centre: Vector3, [x, y, z]: number[], color: Color): void {
    this.add(model, new Matrix4().makeScale(x, y, z).setPosition(centre), color);
  }

  bar(from: Vector3, to: Vector3, thickness: number, color: Color, model = BAR): void {
    const along = to.clone().sub(from);
    const length = along.length();
    if (!(length > 1e-9 && length < Infinity && thickness > 0)) return;
    const turn = new Quaternion().setFromUnitVectors(AXES.y, along.divideScalar(length));
    this.add(model, new Matrix4().compose(from, turn, new Vector3(thickness, length, thickness)), color);
  }

  /** What was added since the last time becomes the picture. */
  commit(): void {
    for (const pool of this.#pools) pool.commit();
  }

  dispose(): void {
    for (const pool of this.#pools) pool.dispose();
  }
}
