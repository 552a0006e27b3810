// What stands above a field's picture: its layers with their values, and what it needs to ask.
import type { ComponentChildren } from "preact";
import type { MenuItem, PanelProps } from "../feature.ts";
import { channels } from "../state/channels.ts";
import { Button, Notice } from "../ui/controls.tsx";
import { counted } from "../ui/format.ts";
import { LegendEntry, LegendList } from "../ui/legend-entry.tsx";
import { whyUnavailable } from "../ui/path-list.ts";
import { namesOf } from "../workspace/formulas.ts";
import { type ChangeLayer, layerMenu } from "./layer-menu.ts";
import type { Scene, SceneItem } from "./read-scene.ts";
import { withLayers } from "./rows.ts";
import type { SceneState } from "./state.ts";

const fixed = (value: number, decimals: number): string => value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");

function describe({ shape, look, numbers }: SceneItem, isIn3d: boolean): string {
  if (!shape) return "–";
  if (!isIn3d && (look === "mechanism" || look === "components")) return "only in 3D";
  if (shape.kind === "mechanism") return counted(shape.ligaments.length, "ligament");
  if (shape.kind === "modules")
    return shape.states.length > 0 ? `${shape.states.map(({ speed }) => fixed(speed, 1)).join(", ")} m/s` : "–";
  const { poses } = shape;
  if (poses.length === 0) return numbers?.packing === "limelight" ? "no fix" : "–";
  const [{ x, y, z, heading }] = poses;
  const isPoint = Number.isNaN(heading);
  if (numbers?.packing === "tag-ids") return counted(poses.length, "tag");
  if (poses.length > 1) return counted(poses.length, isPoint ? "point" : "pose");
  const place = (isIn3d && z !== 0 ? [x, y, z] : [x, y]).map((metres) => fixed(metres, 2)).join(", ");
  return `${place} m${isPoint ? "" : `, ${fixed((heading * 180) / Math.PI, 1)}°`}`;
}

/** Buttons for the likeliest of a source's signals, while a panel has none. */
export function Suggestions({ hint, paths, onPick }: { hint: string; paths: string[]; onPick(path: string): void }) {
  return (
    <div class="row wrap grow view-hint">
      <span class="muted">{hint}</span>
      {namesOf(paths).map((name, index) => (
        <Button key={paths[index]} title={paths[index]} onClick={() => onPick(paths[index])}>
          {name}
        </Button>
      ))}
    </div>
  );
}

const likelyPoses = (): string[] =>
  channels.value.channels
    .filter(
      ({ name, type }) =>
        /\W(Protobuf)?Pose[23]d$/.test(type) ||
        (type.endsWith("[]") && /Field[^/]*\/Robot$|botpose_wpiblue$/i.test(name)),
    )
    .sort((a, b) => b.count - a.count)
    .slice(0, 3)
    .map(({ name }) => name);

interface SceneHeadProps<State> extends Pick<PanelProps<State>, "state" | "update"> {
  scene: Scene & { error?: string };
  /** Only the 3D field has this: further entries for a layer's menu. */
  menuIn3d?(item: SceneItem, set: ChangeLayer): MenuItem[];
  /** Buttons beside the legend. */
  children: ComponentChildren;
}

export function SceneHead<State extends SceneState>({
  state,
  update,
  scene,
  menuIn3d,
  children,
}: SceneHeadProps<State>) {
  const isIn3d = menuIn3d !== undefined;
  const names = namesOf(state.layers.map(({ path }) => path));
  const entries = state.layers.map((layer, index) => {
    const found = scene.items.find((item) => item.layer.path === layer.path);
    const set: ChangeLayer = (change) =>
      update((old) => ({ ...old, layers: old.layers.with(index, { ...old.layers[index], ...change }) }));
    const item: SceneItem = { poses: [], trail: [], ...found, layer };
    return { item, name: names[index], set };
  });
  const unsure = entries.find(({ item }) => item.numbers?.isGuess && !item.layer.hidden);
  return (
    <>
      <div class="plot-head">
        {entries.length === 0 ? (
          <Suggestions
            hint="Drag poses, trajectories or module states here."
            paths={likelyPoses()}
            onPick={(path) => update(withLayers([path]))}
          />
        ) : (
          <LegendList names={names} valueWidth={150}>
            {entries.map(({ item, name, set }, index) => {
              const { layer, look, failure } = item;
              return (
                <LegendEntry
                  key={layer.path}
                  {...{ path: layer.path, name, color: layer.color, hidden: layer.hidden }}
                  dash={look === "robot" ? undefined : look === "ghost" ? [4, 2] : []}
                  value={failure ? whyUnavailable(failure) : describe(item, isIn3d)}
                  tone={failure && (failure.absent ? "muted" : "error")}
                  menu={() => [...(menuIn3d?.(item, set) ?? []), ...layerMenu(item, scene.items, isIn3d, set)]}
                  onRemove={() => update((old) => ({ ...old, layers: old.layers.toSpliced(index, 1) }))}
                />
              );
            })}
          </LegendList>
        )}
        {children}
      </div>
      {scene.error && <Notice kind="error">{scene.error}</Notice>}
      {unsure && (
        <div class="row wrap view-hint">
          <span class="muted">The angles of {unsure.name} are taken as radians. They are:</span>
          <Button onClick={() => unsure.set({ angles: "radians" })}>Radians</Button>
          <Button onClick={() => unsure.set({ angles: "degrees" })}>Degrees</Button>
          {unsure.item.look !== "modules" && <Button onClick={() => unsure.set({ packing: "xyz" })}>Heights</Button>}
        </div>
      )}
      {scene.toldOrigin === "centre" && scene.stage.origin !== "centre" && (
        <div class="row wrap view-hint">
          <span class="muted">These poses seem to count from the field's centre.</span>
          <Button onClick={() => update((old) => ({ ...old, origin: undefined }))}>Follow the poses</Button>
        </div>
      )}
    </>
  );
}
