// Loads the team's .glb files.
import { signal } from "@preact/signals";
import { Box3, InstancedMesh, Matrix4, Mesh, type MeshStandardMaterial, type Object3D } from "three";
import { fetchFile, messageOf } from "../../api.ts";
import { type Model, ModelBuilder } from "./model.ts";

export interface Cad {
  body: Model;
  /** A model for each list of nodes that was to be kept apart. */
  apart: Model[];
  bounds: Box3;
}

const files = new Map<string, Cad | Error | undefined>();
/** Changes when a file has loaded, or has failed to. */
export const cadRevision = signal(0);

function merged(root: Object3D, apartNames: string[][]): Cad {
  const body = new ModelBuilder();
  const apart = apartNames.map(() => new ModelBuilder());
  function visit(node: Object3D, inherited: ModelBuilder): void {
    // The loader tidies a node's name, and keeps the file's own beside it.
    const isNamed = (names: string[]) => names.includes(node.name) || names.includes(node.userData.name);
    const builder = apart[apartNames.findIndex(isNamed)] ?? inherited;
    if (node instanceof Mesh) {
      const { color, map, transparent, opacity } = node.material as MeshStandardMaterial;
      const finish = { map: map ?? undefined, isGlass: transparent && opacity < 0.9 };
      const copies = node instanceof InstancedMesh ? node.count : 1;
      for (let copy = 0; copy < copies; copy++) {
        const matrix = new Matrix4();
        if (node instanceof InstancedMesh) node.getMatrixAt(copy, matrix);
        builder.add(node.geometry, color, matrix.premultiply(node.matrixWorld), finish);
      }
    }
    for (const child of node.children) visit(child, builder);
  }
  root.updateMatrixWorld(true);
  visit(root, body);
  return { body: body.build(), apart: apart.map((each) => each.build()), bounds: new Box3().setFromObject(root) };
}

async function load(id: string, apartNames: string[][]): Promise<Cad> {
  const [{ GLTFLoader }, file] = await Promise.all([import("three/addons/loaders/GLTFLoader.js"), fetchFile(id)]);
  if ((await file.slice(0, 4).text()) !== "glTF") throw new Error("it is not a binary glTF file");
  const { scene } = await new GLTFLoader().parseAsync(await file.arrayBuffer(), "").catch((error) => {
    const isPacked = /draco|meshopt|ktx2/i.test(messageOf(error));
    throw isPacked ? new Error("it is compressed; export it without Draco, meshopt or KTX2") : error;
  });
  const cad = scene && merged(scene, apartNames);
  if (!cad || cad.bounds.isEmpty()) throw new Error("it has no meshes");
  return cad;
}

/** Starts to load a file when it is first asked for, and gives nothing until that is over. */
export function cadOf(id: string, apartNames: string[][] = []): Cad | Error | undefined {
  if (files.has(id)) return files.get(id);
  files.set(id, undefined);
  void load(id, apartNames)
    .catch((error) => new Error(messageOf(error)))
    .then((outcome) => {
      files.set(id, outcome);
      cadRevision.value++;
    });
  return undefined;
}

/** So that they are tried again, now that the user may have mended them. */
export function forgetFailures(): void {
  for (const [id, outcome] of files) if (outcome instanceof Error) files.delete(id);
}
