// Tabs as AdvantageScope saved them from 2.0 to 3.2.
import * as z from "zod";
import type { Tab, TabKind } from "./tab.ts";
import { type Axis, cameraSchema, plainSource, presetSchema, rangeSchema, type Source } from "./tab.ts";

/** By the tab's `type`, from 2.1 on. */
const KINDS: TabKind[] = [
  ...(["documentation", "graph", "table", "console", "statistics", "field", "field3d", "video"] as const),
  ...(["joysticks", "swerve", "mechanism", "points", "metadata"] as const),
];

const NUMBER_TYPES = new Map([
  [2, "Number"],
  [5, "NumberArray"],
]);

const HUES: Record<string, string> = { Green: "#00ff00", Yellow: "#ffff00", Blue: "#0000ff", Red: "#ff0000" };

/** The first that fits counts. */
const ROLES: [RegExp, type: string][] = [
  [/^Robot$/, "robot"],
  [/Ghost$/, "ghost"],
  [/^Trajectory$/, "trajectory"],
  [/^Vision Target$/, "vision"],
  [/^Heatmap/, "heatmap"],
  [/^Arrow/, "arrow"],
  [/Cone \(/, "cone"],
  [/^Axes$/, "axes"],
  [/^AprilTag.* ID$/, "aprilTagIDs"],
  [/^AprilTag/, "aprilTag"],
  [/^Camera Override$/, "cameraOverride"],
  [/^Component/, "component"],
  [/^Mechanism/, "mechanism"],
  [/^Game Piece/, "gamePiece"],
  [/^Zebra/, "zebra"],
];

const keyed = z.object({ key: z.string(), sourceType: z.union([z.number(), z.string()]).optional() });
/** Before 3.0 it is the key alone. */
const slotSchema = z.union([z.string().transform((key) => ({ key, sourceType: undefined })), keyed]).nullable();
const slots = z.array(slotSchema).default([]);

const legendSchema = z.object({
  fields: z.array(z.object({ key: z.string(), color: z.string().optional(), show: z.boolean().default(true) })),
  lockedRange: rangeSchema,
  unitConversion: presetSchema.default({ factor: 1 }),
});

const text = z.string().optional();
const viewSchema = z.object({
  fields: slots,
  listFields: z.array(z.array(keyed.extend({ type: z.string() }))).default([]),
  visualizer: cameraSchema.nullish(),
  options: z
    .object({
      ...{ game: text, field: text, robot: text, unitDistance: text, unitRotation: text, orientation: text },
      ...{ origin: text, alliance: text, allianceOrigin: text, rotationUnits: text, arrangement: text },
      size: z.number().nullish(),
      ids: z.array(z.int().min(0)).default([]),
      layouts: z.array(z.string()).default([]),
    })
    .prefault({}),
});

type View = z.infer<typeof viewSchema>;

const sourceOf = ({ key, sourceType }: z.infer<typeof keyed>): Source => ({
  ...plainSource(key),
  logType: typeof sourceType === "number" ? NUMBER_TYPES.get(sourceType) : sourceType,
});

const filled = (all: View["fields"]): Source[] => all.flatMap((slot) => (slot ? sourceOf(slot) : []));

function axisOf({ fields, lockedRange, unitConversion }: z.infer<typeof legendSchema>): Axis {
  const sources = fields.map(({ key, color, show }) => ({ ...plainSource(key), visible: show, options: { color } }));
  return { sources, range: lockedRange, preset: unitConversion };
}

/** The 3D field has a list of 3D poses, and then one of 2D poses. */
function fieldSources({ listFields, options }: View, isIn3d: boolean): Source[] {
  const sources = listFields.flatMap((list, index) =>
    list.map((item): Source => {
      const role = item.sourceType === "ZebraTranslation" ? "zebra" : ROLES.find(([name]) => name.test(item.type))?.[1];
      const isPlain = typeof item.sourceType !== "string" && role !== "mechanism" && role !== "aprilTagIDs";
      const isFlat = !isIn3d || index > 0;
      return {
        ...sourceOf(item),
        type: role ? `${role}${isPlain ? "Legacy" : ""}` : item.type,
        options: {
          // A vision target was often just x and y.
          format: !isFlat ? "Pose3d" : role === "vision" ? "either" : "Pose2d",
          units: options.unitRotation,
          color: Object.entries(HUES).find(([hue]) => item.type.startsWith(hue))?.[1],
          model: role === "robot" || role === "ghost" ? options.robot : undefined,
          piece: /^Game Piece (\d+)/.exec(item.type)?.[1],
          carrier: item.type.endsWith("(Ghost)") ? "ghost" : "robot",
        },
      };
    }),
  );
  // The order meant nothing then. Now a signal belongs to the robot or ghost before it.
  const isCarried = ({ type }: Source) => /^(vision|component|mechanism)/.test(type);
  const carrierOf = ({ options }: Source) => sources.find(({ type }) => type.startsWith(options.carrier ?? ""));
  return [
    ...sources.filter((source) => isCarried(source) && !carrierOf(source)),
    ...sources.flatMap((source) =>
      isCarried(source) ? [] : [source, ...sources.filter((other) => isCarried(other) && carrierOf(other) === source)],
    ),
  ];
}

function fieldTab(kind: "field" | "field3d", view: View): Tab {
  const {
    game,
    field,
    unitDistance = "meters",
    origin = "right",
    allianceOrigin,
    alliance,
    orientation,
  } = view.options;
  const isMetric = unitDistance === "meters";
  const otherCorner = origin === "right" ? undefined : `count from the ${origin} of the alliance's wall`;
  return {
    kind,
    sources: fieldSources(view, kind === "field3d"),
    game: game ?? field,
    origin: allianceOrigin ?? alliance,
    foreignFrame: isMetric ? otherCorner : `are in ${unitDistance}`,
    robotSize: isMetric ? (view.options.size ?? undefined) : undefined,
    camera: view.visualizer ?? undefined,
    looks: orientation && !orientation.startsWith("blue left") ? ["which way the field is turned"] : [],
  };
}

function swerveSources({ fields, options: { rotationUnits, arrangement } }: View): Source[] {
  return fields.flatMap((slot, index) => {
    if (!slot) return [];
    const type = `${index < 2 ? "states" : "rotation"}${typeof slot.sourceType === "string" ? "" : "Legacy"}`;
    const options = { color: [HUES.Red, HUES.Blue][index], units: rotationUnits, arrangement };
    return { ...sourceOf(slot), type, options };
  });
}

function statisticsTab(json: unknown): Tab {
  const saved = z.object({ fields: slots, selectionType: text, measurementType: text }).parse(json);
  const { measurementType = "independent" } = saved;
  const typeAt = (index: number) =>
    measurementType === "independent" ? measurementType : index === 0 ? "reference" : `${measurementType}Error`;
  const sources = saved.fields.flatMap((slot, index) => (slot ? { ...sourceOf(slot), type: typeAt(index) } : []));
  return { kind: "statistics", sources, timeRange: saved.selectionType };
}

/** 2.0 had no mechanism tab, so its last two types are one lower. Their contents tell, even in a build without a version. */
function kindOf(type: number, json: object): TabKind {
  const { options } = json as { options?: { pointShape?: unknown } };
  if (type === 10 && options?.pointShape !== undefined) return "points";
  if (type === 11 && !("fields" in json)) return "metadata";
  return KINDS[type] ?? "unknown";
}

export function readOldTab(type: number, json: object): Tab {
  const kind = kindOf(type, json);
  if (kind === "statistics") return statisticsTab(json);
  if (kind === "graph") {
    const legends = z.object({ left: legendSchema, right: legendSchema, discrete: legendSchema });
    const { left, right, discrete } = z.object({ legends }).parse(json).legends;
    return { kind, sources: axisOf(discrete).sources, axes: { left: axisOf(left), right: axisOf(right) } };
  }
  if (kind === "console") return { kind, sources: filled([z.object({ field: slotSchema }).parse(json).field]) };
  const view = viewSchema.parse(json);
  if (kind === "field" || kind === "field3d") return fieldTab(kind, view);
  if (kind === "swerve") return { kind, sources: swerveSources(view) };
  const { ids, layouts } = view.options;
  return { kind, sources: filled(view.fields), pads: ids.map((port, index) => [port, layouts[index] ?? "None"]) };
}
