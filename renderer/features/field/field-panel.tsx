import { useComputed } from "@preact/signals";
import { Palette, Settings2 } from "lucide-preact";
import { useRef } from "preact/hooks";
import type { FieldQuestion, FieldValue } from "../../../src/server/protocol/workbench.ts";
import {
  activeSourceId,
  activeTimeline,
  Button,
  COLOR_NAMES,
  canvasColors,
  channels,
  counted,
  freeColor,
  IconButton,
  LegendEntry,
  LegendList,
  liveSources,
  type MenuItem,
  namesOf,
  openDialog,
  type PanelProps,
  readTimeUs,
  revisionAt,
  useDrawing,
  usePathsOnScreen,
  useRequest,
  useSize,
  whyUnavailable,
} from "../../api.ts";
import { drawField } from "./draw.ts";
import { looksOf } from "./geometry.ts";
import { FieldSettings } from "./settings.tsx";
import type { FieldState, Layer, Look } from "./state.ts";

const SEASON_2026_US = Date.UTC(2026, 0) * 1000;

const LOOKS: [Look, string][] = [
  ["robot", "Robot, with a trail"],
  ["ghost", "Ghost"],
  ["trajectory", "Trajectory"],
  ["points", "Points"],
];

export const withLayers =
  (paths: string[]) =>
  (state: FieldState): FieldState => {
    const layers = [...state.layers];
    for (const path of paths) {
      if (!layers.some((layer) => layer.path === path))
        layers.push({ path, color: freeColor(layers.map(({ color }) => color)) });
    }
    return { ...state, layers };
  };

const fixed = (value: number, decimals: number): string => value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");

function describe(value: FieldValue): string {
  if (value.kind === "modules") {
    const speeds = value.states.filter((_, index) => index % 2 === 0);
    return speeds.length > 0 ? `${[...speeds].map((speed) => fixed(speed, 1)).join(", ")} m/s` : "–";
  }
  if (value.poses.length !== 3) return value.poses.length > 0 ? counted(value.poses.length / 3, "pose") : "–";
  const [x, y, heading] = value.poses;
  return `${fixed(x, 2)}, ${fixed(y, 2)} m${Number.isNaN(heading) ? "" : `, ${fixed((heading * 180) / Math.PI, 1)}°`}`;
}

function Suggestions({ onPick }: { onPick(path: string): void }) {
  const found = channels.value.channels
    .filter(
      ({ name, type }) =>
        /\W(Protobuf)?Pose[23]d$/.test(type) || (type === "double[]" && /\/Field[^/]*\/Robot$/i.test(name)),
    )
    .sort((a, b) => b.count - a.count)
    .slice(0, 3)
    .map(({ name }) => name);
  return (
    <div class="row wrap grow field-hint">
      <span class="muted">Drag poses, trajectories or module states here.</span>
      {namesOf(found).map((name, index) => (
        <Button key={found[index]} title={found[index]} onClick={() => onPick(found[index])}>
          {name}
        </Button>
      ))}
    </div>
  );
}

export function FieldPanel({ state, update }: PanelProps<FieldState>) {
  const source = activeSourceId.value;
  const timeUs = readTimeUs.value;
  const revision = useComputed(() =>
    revisionAt(
      liveSources.value.find(({ id }) => id === activeSourceId.value),
      readTimeUs.value,
    ),
  ).value;
  const layers = state.layers.map(
    ({ path, as, angles = "degrees" }): FieldQuestion => ({
      path,
      numbers: { are: as === "modules" ? "modules" : "poses", angles },
      trailUs: as === undefined || as === "robot" ? state.trailSeconds * 1e6 : 0,
    }),
  );
  const { result, params } = useRequest(
    "fieldValues",
    source !== undefined && layers.length > 0 ? { source, layers, timeUs } : undefined,
    revision,
  );
  const answers = state.layers.map(
    ({ path }) => result?.[params?.layers.findIndex((layer) => layer.path === path) ?? -1],
  );
  const values = answers.map((answer) => (answer && "kind" in answer ? answer : undefined));
  const looks = looksOf(state.layers, values);
  usePathsOnScreen(layers.map(({ path }) => path));

  const isOlder = useComputed(() => (activeTimeline.value?.wallClockUs ?? Infinity) < SEASON_2026_US).value;
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(box);
  useDrawing(() => canvasColors.value, () => {
    const context = canvas.current?.getContext("2d");
    if (!context) return;
    const [width, height] = [size.width, size.height].map((length) => Math.round(length * devicePixelRatio));
    if (context.canvas.width !== width || context.canvas.height !== height)
      Object.assign(context.canvas, { width, height });
    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    drawField(context, size, { ...state, landmarks: state.landmarks && !isOlder }, values);
  }, [state, result, size, isOlder]);

  const changeLayers = (change: (layers: Layer[]) => Layer[]) =>
    update((old) => ({ ...old, layers: change(old.layers) }));
  function menu(layer: Layer, index: number): MenuItem[] {
    const set = (change: Partial<Layer>) => changeLayers((old) => old.with(index, { ...layer, ...change }));
    const isNumbers = channels.value.channels.some(
      ({ name, type }) => name.endsWith(layer.path) && /^(double|float)\[\]$/.test(type),
    );
    const choices = isNumbers
      ? [...LOOKS, ["modules", "Swerve modules"] as const]
      : looks[index] === "modules"
        ? []
        : LOOKS;
    const angles = (isNumbers ? (["degrees", "radians"] as const) : []).map((unit) => ({
      label: `Angles are in ${unit}`,
      checked: (layer.angles ?? "degrees") === unit,
      run: () => set({ angles: unit }),
    }));
    return [
      ...choices.map(([as, label]) => ({ label, checked: looks[index] === as, run: () => set({ as }) })),
      "separator",
      ...angles,
      {
        label: "Colour",
        icon: Palette,
        items: COLOR_NAMES.map((label, color) => ({
          label,
          checked: layer.color === color,
          run: () => set({ color }),
        })),
      },
      { label: "Hidden", checked: layer.hidden ?? false, run: () => set({ hidden: !layer.hidden || undefined }) },
    ];
  }

  const names = namesOf(layers.map(({ path }) => path));
  return (
    <>
      <div class="plot-head">
        {layers.length === 0 ? (
          <Suggestions onPick={(path) => update(withLayers([path]))} />
        ) : (
          <LegendList names={names} valueWidth={150}>
            {state.layers.map((layer, index) => {
              const answer = answers[index];
              const failure = answer && "error" in answer ? answer : undefined;
              const value = values[index];
              return (
                <LegendEntry
                  key={layer.path}
                  {...{ path: layer.path, name: names[index], color: layer.color, hidden: layer.hidden }}
                  dash={looks[index] === "robot" ? undefined : looks[index] === "ghost" ? [4, 2] : []}
                  value={failure ? whyUnavailable(failure) : value ? describe(value) : "–"}
                  tone={failure && (failure.absent ? "muted" : "error")}
                  menu={() => menu(layer, index)}
                  onRemove={() => changeLayers((old) => old.toSpliced(index, 1))}
                />
              );
            })}
          </LegendList>
        )}
        <IconButton
          icon={Settings2}
          label="Field settings"
          onClick={() => openDialog(<FieldSettings state={state} onSave={(saved) => update(() => saved)} />)}
        />
      </div>
      <div class="field-canvas" ref={box}>
        <canvas ref={canvas} role="img" aria-label="The field from above" />
      </div>
    </>
  );
}
