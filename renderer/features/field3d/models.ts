// Which of the team's models a picture uses, and those of them that have loaded.
import { Matrix4 } from "three";
import type { Assets, FieldAsset, PlacedModel, RobotAsset } from "../../../src/server/protocol/files.ts";
import type { SceneItem } from "../../api.ts";
import { type Cad, cadOf } from "./cad.ts";
import { placed } from "./placing.ts";
import { type Field3dState, PLAIN } from "./state.ts";

export type PlacedCad = Cad & { matrix: Matrix4 };

export interface RobotModel {
  asset?: RobotAsset;
  body?: PlacedCad;
  /** Each matrix is the component's zeroing. */
  components: (PlacedCad | undefined)[];
}

export interface Models {
  fieldAsset?: FieldAsset;
  field?: PlacedCad;
  robots: Map<SceneItem, RobotModel>;
  /** `kind` is the place among the field's game pieces. */
  pieces: Map<SceneItem, PlacedCad & { kind: number }>;
  isLoading: boolean;
  problems: Set<string>;
}

export function modelsOf(state: Field3dState, season: string, items: SceneItem[], assets: Assets | undefined): Models {
  const models: Models = { robots: new Map(), pieces: new Map(), isLoading: false, problems: new Set() };

  function loaded(name: string, model: PlacedModel, apartNames?: string[][]): PlacedCad | undefined {
    const cad = model.file ? cadOf(model.file, apartNames) : new Error("its file is missing");
    if (cad instanceof Error) models.problems.add(`Cannot show ${name}: ${cad.message}.`);
    else if (cad) return { ...cad, matrix: placed(model) };
    else models.isLoading = true;
    return undefined;
  }

  function named<Asset extends { name: string }>(all: Asset[] | undefined, name: string): Asset | undefined {
    const asset = all?.find((each) => each.name === name);
    if (all && !asset && name !== PLAIN) models.problems.add(`${name} is not among AdvantageScope's assets here.`);
    return asset;
  }

  function robotOf(choice: Field3dState["robot"]): RobotModel {
    if (typeof choice === "object") {
      const rotations: PlacedModel["rotations"] = [
        { axis: "x", degrees: state.robotUp === "z" ? 0 : 90 },
        { axis: "z", degrees: state.robotTurn ?? 0 },
      ];
      const body = loaded(choice.name, { file: choice.id, rotations, position: [0, 0, 0] });
      // It stands on the floor.
      body?.matrix.premultiply(
        new Matrix4().makeTranslation(0, 0, -body.bounds.clone().applyMatrix4(body.matrix).min.z),
      );
      return { body, components: [] };
    }
    const asset = choice ? named(assets?.robots, choice) : assets?.robots.find(({ isOwn }) => isOwn);
    const body = asset && loaded(asset.name, asset);
    const components = asset?.components.map((part, index) => loaded(`component ${index} of ${asset.name}`, part));
    return { asset, body, components: components ?? [] };
  }

  const year = /^\d{4}/.exec(season)?.[0];
  const field = state.field
    ? named(assets?.fields, state.field)
    : assets?.fields.find(({ name }) => year && name.includes(year));
  const kinds = field?.gamePieces ?? [];
  const staged = kinds.map(({ stagedObjects }) => stagedObjects);
  Object.assign(models, { fieldAsset: field, field: field && loaded(field.name, field, staged) });
  for (const item of items) {
    const { look, layer } = item;
    if (look === "robot" || look === "ghost") models.robots.set(item, robotOf(layer.model ?? state.robot));
    if (look !== "points" || layer.model === PLAIN || layer.hidden || kinds.length === 0) continue;
    const isMeant = ({ name }: { name: string }) =>
      layer.model ? name === layer.model : layer.path.toLowerCase().includes(name.toLowerCase());
    const kind = Math.max(kinds.findIndex(isMeant), 0);
    const piece = loaded(kinds[kind].name, kinds[kind]);
    if (piece) models.pieces.set(item, { ...piece, kind });
  }
  return models;
}
