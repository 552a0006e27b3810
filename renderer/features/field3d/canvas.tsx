import { useSignal } from "@preact/signals";
import { MonitorX } from "lucide-preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Color, Matrix4 } from "three";
import { canvasColor, canvasColors, Empty, type Scene, type SceneItem, useDrawing, useSize } from "../../api.ts";
import { BEHIND_THE_ROBOT, type Orbit, type Viewpoint, wholeField } from "./cameras.ts";
import { drawItem } from "./draw-items.ts";
import { drawStage } from "./draw-stage.ts";
import type { Models } from "./models.ts";
import type { Field3dState } from "./state.ts";
import { Viewer } from "./viewer.ts";

/** A right button that moves further than this pans, instead of opening the menu. */
const CLICK_PX = 4;

interface CanvasProps {
  state: Field3dState;
  scene: Scene;
  models: Models;
  /** Without one, the whole field is shown. */
  view: Viewpoint | undefined;
  /** Changes when the user asks for the first view back. */
  resets: number;
  onOrbit(orbit: Orbit): void;
  onMenu(event: Event): void;
}

export function FieldCanvas({ state, scene, models, view, resets, onOrbit, onMenu }: CanvasProps) {
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(box);
  const [viewer, setViewer] = useState<Viewer | "no WebGL">();
  const moves = useSignal(0);
  useLayoutEffect(() => {
    try {
      const made = new Viewer(canvas.current as HTMLCanvasElement);
      made.controls.addEventListener("change", () => moves.value++);
      canvas.current?.addEventListener("webglcontextrestored", () => moves.value++);
      setViewer(made);
      return () => made.dispose();
    } catch {
      setViewer("no WebGL");
      return undefined;
    }
  }, []);
  const ready = viewer instanceof Viewer && size.width > 0 && size.height > 0 ? viewer : undefined;

  const isFollowing = state.camera === "follow" && view !== undefined;
  const nearRobot = useRef(BEHIND_THE_ROBOT);
  useLayoutEffect(() => {
    nearRobot.current = BEHIND_THE_ROBOT;
  }, [resets]);
  const overField = state.orbit ?? wholeField(scene.stage, state.fov, size.width / size.height);
  useLayoutEffect(() => {
    if (ready) ready.orbit = isFollowing ? nearRobot.current : overField;
  }, [ready, isFollowing, resets, isFollowing || JSON.stringify(overField)]);
  useLayoutEffect(() => {
    let before = "";
    const start = () => {
      before = JSON.stringify(ready?.orbit);
    };
    const end = () => before !== JSON.stringify(ready?.orbit) && keepOrbit();
    ready?.controls.addEventListener("start", start);
    ready?.controls.addEventListener("end", end);
    return () => {
      ready?.controls.removeEventListener("start", start);
      ready?.controls.removeEventListener("end", end);
    };
  }, [ready, isFollowing]);

  function keepOrbit(): void {
    if (ready && isFollowing) nearRobot.current = ready.orbit;
    else if (ready) onOrbit(ready.orbit);
  }

  useDrawing(() => [canvasColors.value, moves.value], () => {
    if (!ready) return;
    const named = canvasColors.value;
    const { batch } = ready;
    const colorOf = ({ layer }: SceneItem) => new Color(canvasColor(layer.color, named));
    drawStage(batch, scene.stage, models, (name) => new Color(named(name)));
    const picture = { batch, models, colorOf, items: scene.items, robotSize: state.robotSize };
    for (const item of scene.items) if (!item.layer.hidden) drawItem(picture, item);
    batch.commit();
    ready.render(size, view ?? { kind: "orbit", frame: new Matrix4(), fov: state.fov }, new Color(named("panel")));
  }, [ready, size, state, scene, models, view]);

  const pressedAt = useRef({ x: 0, y: 0 });
  function onPointerUp({ button, clientX, clientY }: PointerEvent): void {
    const isClick = Math.hypot(clientX - pressedAt.current.x, clientY - pressedAt.current.y) <= CLICK_PX;
    if (button === 2 && isClick) box.current?.dispatchEvent(new MouseEvent("contextmenu", { clientX, clientY }));
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey || !ready?.press(event.code)) return;
    event.preventDefault();
    keepOrbit();
  }

  if (viewer === "no WebGL")
    return (
      <Empty icon={MonitorX} title="The 3D field needs WebGL">
        This computer's graphics driver or browser does not offer it. The Field panel shows the same signals from above.
      </Empty>
    );
  return (
    // The system's own menu event comes before a drag on some systems, so the menu waits for the button's release.
    // biome-ignore lint/a11y/noStaticElementInteractions: the camera button has the same menu
    <div
      class="view-canvas present-picture"
      ref={box}
      onContextMenu={(event) => (event.isTrusted ? event.preventDefault() : onMenu(event))}
    >
      <canvas
        ref={canvas}
        role="img"
        aria-label="The field in 3D"
        tabIndex={0}
        onKeyDown={onKeyDown}
        onPointerDown={({ clientX: x, clientY: y }) => Object.assign(pressedAt.current, { x, y })}
        onPointerUp={onPointerUp}
      />
    </div>
  );
}
