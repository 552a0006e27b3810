import { Settings2 } from "lucide-preact";
import { useRef } from "preact/hooks";
import {
  canvasColors,
  IconButton,
  Notice,
  openDialog,
  type PanelProps,
  SceneHead,
  SceneSettings,
  useDrawing,
  useScene,
  useSize,
} from "../../api.ts";
import { drawField } from "./draw.ts";
import { PictureSettings, usePicture } from "./picture.tsx";
import type { FieldState } from "./state.ts";

export function FieldPanel({ state, update }: PanelProps<FieldState>) {
  const scene = useScene(state);
  const { picture, problem } = usePicture(state);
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
    drawField(context, size, scene, state.robotSize, picture);
  }, [state, scene, size, picture?.image]);

  const showSettings = () =>
    openDialog(
      <SceneSettings title="Field settings" state={state} scene={scene} onSave={(saved) => update(() => saved)}>
        {(draft, set) => <PictureSettings draft={draft} set={set} />}
      </SceneSettings>,
    );
  return (
    <>
      <SceneHead state={state} update={update} scene={scene}>
        <IconButton icon={Settings2} label="Field settings" onClick={showSettings} />
      </SceneHead>
      {problem && <Notice kind="warning">{problem}</Notice>}
      <div class="view-canvas present-picture" ref={box}>
        <canvas ref={canvas} role="img" aria-label="The field from above" />
      </div>
    </>
  );
}
