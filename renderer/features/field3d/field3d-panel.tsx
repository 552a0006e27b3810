import { RotateCcw, Settings2, Video } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import {
  counted,
  IconButton,
  Notice,
  openDialog,
  openMenu,
  type PanelProps,
  SceneHead,
  SceneSettings,
  useAssets,
  useScene,
} from "../../api.ts";
import { cadRevision, forgetFailures } from "./cad.ts";
import { viewpointOf } from "./cameras.ts";
import { FieldCanvas } from "./canvas.tsx";
import { cameraMenu, modelMenu } from "./menus.ts";
import { modelsOf } from "./models.ts";
import { ModelSettings } from "./settings.tsx";
import { type Field3dState, PLAIN } from "./state.ts";
import { useOwnStation } from "./station.ts";

const NEEDS_ROBOT: (string | undefined)[] = ["mechanism", "components", "modules"];

export function Field3dPanel({ state, update }: PanelProps<Field3dState>) {
  // A field that was chosen by name brings its year's tags and size.
  const season = state.season ?? /\b20\d\d\b/.exec(state.field ?? PLAIN)?.[0];
  const scene = useScene(useMemo(() => ({ ...state, season }), [state]));
  const assets = useAssets(true, `${state.field}${state.robot}`);
  useMemo(forgetFailures, [assets, state.robot]);
  const models = useMemo(
    () => modelsOf(state, scene.stage.season, scene.items, assets),
    [state, scene, assets, cadRevision.value],
  );
  const ownStation = useOwnStation(state.camera === "station", scene.stage.season);
  const camera = state.camera === "station" ? ownStation : state.camera;
  const view = useMemo(() => viewpointOf(camera, state.fov, scene, models), [camera, models]);
  const [resets, setResets] = useState(0);
  const set = (change: Partial<Field3dState>, gesture?: string) => update((old) => ({ ...old, ...change }), gesture);

  function resetView(): void {
    if (state.orbit && state.camera !== "follow") set({ orbit: undefined });
    setResets(resets + 1);
  }
  const showCameras = (event: Event) =>
    openMenu(event, [
      ...cameraMenu(state.camera, scene, models, (chosen) => set({ camera: chosen })),
      "separator",
      { label: "Reset the view", icon: RotateCcw, disabled: view?.kind === "fixed", run: resetView },
    ]);
  const showSettings = () =>
    openDialog(
      <SceneSettings title="3D field settings" state={state} scene={scene} onSave={(saved) => update(() => saved)}>
        {(draft, change) => <ModelSettings draft={draft} set={change} />}
      </SceneSettings>,
    );
  const problems = [...models.problems];
  const lacksRobot = scene.items.some(({ look, carrier }) => NEEDS_ROBOT.includes(look) && !carrier);
  const remark = models.isLoading
    ? "Loading the models…"
    : !view
      ? "This view needs the robot's pose, so the whole field is shown."
      : lacksRobot && "Mechanisms, components and modules are drawn on the robot, which has no pose here.";

  return (
    <>
      <SceneHead
        state={state}
        update={update}
        scene={scene}
        menuIn3d={(item, change) => modelMenu(item, change, models, assets)}
      >
        <IconButton icon={Video} label="Camera" onClick={showCameras} />
        <IconButton icon={Settings2} label="3D field settings" onClick={showSettings} />
      </SceneHead>
      {problems.length > 0 && (
        <Notice kind="warning">
          <span title={problems.join("\n")}>
            {problems[0]}
            {problems.length > 1 && ` Also ${counted(problems.length - 1, "other problem")}.`}
          </span>
        </Notice>
      )}
      <FieldCanvas
        {...{ state, scene, models, view, resets }}
        onOrbit={(orbit) => set({ orbit }, "orbit")}
        onMenu={showCameras}
      />
      {remark && <p class="muted view-remark">{remark}</p>}
    </>
  );
}
