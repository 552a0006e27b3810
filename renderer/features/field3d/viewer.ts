// The WebGL canvas, its lights, and the camera that the user moves.
import { type Color, DirectionalLight, HemisphereLight, PerspectiveCamera, Scene, Vector3, WebGLRenderer } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { Batch } from "./batch.ts";
import type { Orbit, Viewpoint } from "./cameras.ts";
import { AXES, product } from "./placing.ts";

const STEP_METRES = 0.2;
const STEP_RADIANS = 0.05;
/** By the key's place: forwards, to the left and up; then turning to the left and upwards. */
const KEYS: Record<string, number[] | undefined> = {
  KeyW: [1, 0, 0, 0, 0],
  KeyS: [-1, 0, 0, 0, 0],
  KeyA: [0, 1, 0, 0, 0],
  KeyD: [0, -1, 0, 0, 0],
  KeyE: [0, 0, 1, 0, 0],
  KeyQ: [0, 0, -1, 0, 0],
  KeyJ: [0, 0, 0, 1, 0],
  KeyL: [0, 0, 0, -1, 0],
  KeyI: [0, 0, 0, 0, 1],
  KeyK: [0, 0, 0, 0, -1],
};

export class Viewer {
  readonly batch = new Batch();
  readonly controls: OrbitControls;
  readonly #renderer: WebGLRenderer;
  readonly #scene = new Scene();
  /** What the controls move, within the frame of the orbit. */
  readonly #eye = new PerspectiveCamera();
  readonly #camera = new PerspectiveCamera(50, 1, 0.1, 3000);

  /** Throws without WebGL. */
  constructor(canvas: HTMLCanvasElement) {
    this.#renderer = new WebGLRenderer({ canvas, antialias: true, powerPreference: "low-power" });
    const [sky, sun] = [new HemisphereLight("#ffffff", "#606060", 2), new DirectionalLight("#ffffff", 1.5)];
    sky.position.copy(AXES.z);
    sun.position.set(-1, -2, 3);
    this.#scene.add(sky, sun, ...this.batch.groups);
    this.#eye.up.copy(AXES.z);
    this.controls = Object.assign(new OrbitControls(this.#eye, canvas), { minDistance: 0.3, maxDistance: 2000 });
  }

  get orbit(): Orbit {
    const rounded = (point: Vector3) => point.toArray().map((metres) => Number(metres.toFixed(3))) as Orbit["target"];
    return { position: rounded(this.#eye.position), target: rounded(this.controls.target) };
  }

  set orbit({ position, target }: Orbit) {
    this.#eye.position.set(...position);
    this.controls.target.set(...target);
    this.controls.update();
  }

  /** Whether the key is one that moves the camera. */
  press(code: string): boolean {
    const step = KEYS[code];
    if (!step || !this.controls.enabled) return false;
    const [{ position }, { target }] = [this.#eye, this.controls];
    const sight = target.clone().sub(position);
    const left = new Vector3(-1, 0, 0).applyQuaternion(this.#eye.quaternion);
    const move = left.clone().cross(AXES.z).multiplyScalar(step[0]).addScaledVector(left, step[1]).setZ(step[2]);
    position.addScaledVector(move, STEP_METRES);
    const tilted = sight.clone().applyAxisAngle(left, -step[4] * STEP_RADIANS);
    // Never over the top.
    if (Math.abs(tilted.z) < 0.998 * tilted.length() || Math.abs(tilted.z) < Math.abs(sight.z)) sight.copy(tilted);
    target.copy(position).add(sight.applyAxisAngle(AXES.z, step[3] * STEP_RADIANS));
    this.controls.update();
    return true;
  }

  /** Draws what the batch was last given. */
  render({ width, height }: { width: number; height: number }, view: Viewpoint, background: Color): void {
    const [renderer, camera] = [this.#renderer, this.#camera];
    const canvas = renderer.domElement;
    if (
      canvas.width !== Math.floor(width * devicePixelRatio) ||
      canvas.height !== Math.floor(height * devicePixelRatio)
    )
      renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    this.controls.enabled = view.kind === "orbit";
    this.#eye.fov = view.fov;
    this.#eye.updateMatrix();
    const matrix = view.kind === "orbit" ? product(view.frame, this.#eye.matrix) : view.matrix;
    matrix.decompose(camera.position, camera.quaternion, new Vector3());
    // A robot's camera keeps the shape of its picture.
    const aspect = (view.kind === "fixed" && view.aspect) || width / height;
    const [across, up] = [Math.min(width, height * aspect), Math.min(height, width / aspect)];
    renderer.setViewport((width - across) / 2, (height - up) / 2, across, up);
    Object.assign(camera, { aspect, fov: view.fov }).updateProjectionMatrix();
    renderer.setClearColor(background);
    renderer.render(this.#scene, camera);
  }

  dispose(): void {
    this.controls.dispose();
    this.batch.dispose();
    this.#renderer.dispose();
    // A page may have only a few contexts, and the browser would free this one late.
    this.#renderer.forceContextLoss();
  }
}
