// The 2D field, the 3D field and the swerve tab, as Pitscope's two fields.
import { type Layer, type Look, tagsOf } from "../../api.ts";
import { type Context, colorOf, listed, type NewPanel } from "./context.ts";
import { pathOf } from "./keys.ts";
import type { Source, Tab } from "./tab.ts";

const LOOKS = new Map<string, Look>(
  Object.entries({
    ...{ robot: "robot", ghost: "ghost", trajectory: "trajectory", vision: "vision", gamePiece: "points" },
    ...{ swerveStates: "modules", states: "modules", component: "components", mechanism: "mechanism" },
    ...{ aprilTag: "tags", axes: "axes", arrow: "axes", cone: "axes", cameraOverride: "camera" },
  } as const),
);

const WITHOUT_COUNTERPART = new Map(
  Object.entries({
    heatmap: "There are no heatmaps.",
    rotationOverride: "A robot is drawn with its pose's own rotation, and no other.",
    aprilTagIDs: "Logged AprilTags are drawn without their IDs.",
    chassisSpeeds: "Chassis speeds are not drawn.",
    rotation: "The modules are drawn as the robot sees them, and do not turn with it.",
  }),
);

const CARRIED: (Look | undefined)[] = ["vision", "modules", "components", "mechanism"];
const PACKINGS = new Map<string, Layer["packing"]>([
  ["Pose2d", "xy-angle"],
  ["Pose3d", "quaternion"],
  ["Translation2d", "xy"],
  ["Translation3d", "xyz"],
]);

/** From a `cameraIndex` of -1 downwards. */
const CAMERAS = ["orbit", "follow", "station", "blue-1", "blue-2", "blue-3", "red-1", "red-2", "red-3"];

const roleOf = ({ type }: Source): string => type.replace(/Legacy$/, "");

/** How an array of plain numbers is read. What has no choice of format is a 3D pose. */
function numbersOf({ key, type, options }: Source, look: Look): Partial<Layer> {
  // A Limelight's array fits none of AdvantageScope's formats, and the field knows it by its name.
  if (!type.endsWith("Legacy") || /\/botpose[^/]*$/.test(key)) return {};
  const packing = look === "modules" ? undefined : PACKINGS.get(options.format ?? "Pose3d");
  const hasAngles = !packing || packing === "xy-angle";
  return { packing, angles: !hasAngles ? undefined : options.units === "degrees" ? "degrees" : "radians" };
}

function orderOf({ options: { arrangement = "" } }: Source): Layer["order"] {
  return /^[0-3](,[0-3]){3}$/.test(arrangement) && arrangement !== "0,1,2,3"
    ? arrangement.split(",").map(Number)
    : undefined;
}

function modelOf({ options }: Source, look: Look, game: string, { assets, note }: Context): string | undefined {
  if (look === "points") {
    const pieces = assets?.fields.find(({ name }) => name === game)?.gamePieces;
    return options.variant || pieces?.[Number(options.piece)]?.name;
  }
  if (!options.model || assets?.robots.some(({ name }) => name === options.model)) return options.model || undefined;
  note(`The robot "${options.model}" is not among AdvantageScope's assets on this computer, so another stands in.`);
  return undefined;
}

function layersOf(sources: Source[], game: string, context: Context): Layer[] {
  const layers: Layer[] = [];
  let carrier: Source | undefined;
  for (const source of sources) {
    const role = roleOf(source);
    const look = LOOKS.get(role);
    if (look === "robot" || look === "ghost") carrier = source;
    if (!look) {
      context.keep([source], WITHOUT_COUNTERPART.get(role) ?? `Nothing is drawn as "${role}".`);
      continue;
    }
    const on = CARRIED.includes(look) ? carrier : undefined;
    const layer: Layer = {
      ...{ path: pathOf(source.key), color: colorOf(source, layers), as: look, ...numbersOf(source, look) },
      on: on && pathOf(on.key),
      order: look === "modules" ? orderOf(source) : undefined,
      plane: source.options.plane === "yz" ? "yz" : undefined,
      model: modelOf(source, look, game, context),
      hidden: !source.visible || on?.visible === false || undefined,
    };
    const twin = layers.findIndex(({ path }) => path === layer.path);
    if (twin < 0) layers.push(layer);
    else {
      if (layers[twin].hidden && !layer.hidden) layers[twin] = layer;
      context.note(`${source.key} was on the field more than once, and is drawn once.`);
    }
  }
  const pointers = sources.filter((source) => ["arrow", "cone"].includes(roleOf(source)));
  if (pointers.length > 0) context.note(`Arrows and cones are drawn as axes: ${listed(pointers)}.`);
  const bold = sources.filter(({ options }) => options.size === "bold");
  if (bold.length > 0) context.note(`Every line is thin: ${listed(bold)}.`);
  return layers;
}

function seasonOf(game: string): string {
  const year = /\b20\d\d\b/.exec(game)?.[0];
  const seasons = /andymark/i.test(game) ? [`${year}-andymark`, `${year}`] : [`${year}`];
  return seasons.find((season) => tagsOf(season).size > 0) ?? "plain";
}

function cameraOf({ camera }: Tab, layers: Layer[], { assets, note }: Context): object {
  const { cameraIndex = -1, orbitFov } = camera ?? {};
  const fov = orbitFov && Math.min(Math.max(orbitFov, 10), 160);
  if (cameraIndex < 0) return { camera: CAMERAS[-1 - cameraIndex], fov };
  const model = layers.find(({ as }) => as === "robot")?.model;
  const lens = assets?.robots.find(({ name }) => name === model)?.cameras[cameraIndex];
  if (!lens) note("The robot's camera that was looked through is not known here, so the whole field is shown.");
  return { camera: lens && `robot:${lens.name}`, fov };
}

export function fieldPanel(tab: Tab, context: Context): NewPanel | undefined {
  const game = tab.game?.replace(/^FRC:/, "") ?? "";
  const foreignFrame = game.startsWith("FTC:") ? "are on an FTC field" : tab.foreignFrame;
  if (foreignFrame) {
    const why = `Its poses ${foreignFrame}, which Pitscope would draw in the wrong place.`;
    if (tab.sources.length > 0) context.keep(tab.sources, why);
    else context.note(why);
    return undefined;
  }
  const isIn3d = tab.kind === "field3d";
  const asset = context.assets?.[isIn3d ? "fields" : "pictures"].find(({ name }) => name === game)?.name;
  if (game && !asset && !/^(20\d\d|Evergreen)/.test(game))
    context.note(`The field "${game}" is not among AdvantageScope's assets on this computer, so it is drawn plain.`);
  if (tab.origin === "auto")
    context.note("The origin does not follow the alliance. For a red one, choose the red corner in the settings.");
  const layers = layersOf(tab.sources, game, context);
  const { robotSize = 0 } = tab;
  const scene = {
    layers,
    season: game ? seasonOf(game) : undefined,
    origin: tab.origin && (tab.origin === "red" ? "red-corner" : "blue-corner"),
    robotSize: robotSize >= 0.1 && robotSize <= 10 ? Number(robotSize.toFixed(4)) : undefined,
  };
  return isIn3d
    ? { type: "field3d", state: { ...scene, field: asset, ...cameraOf(tab, layers, context) } }
    : { type: "field", state: { ...scene, picture: asset } };
}

/** A field that has no robot draws the modules large. */
export function swervePanel({ sources }: Tab, context: Context): NewPanel {
  const layers = layersOf(sources, "", context);
  if (layers.length > 0) context.note("The modules are on a plain field, with the robot's front towards red.");
  return { type: "field", state: { layers, season: "plain" } };
}
