// Tabs as AdvantageScope has saved them since 4.0: with a `controller`.
import * as z from "zod";
import type { Tab, TabKind } from "./tab.ts";
import { type Axis, cameraSchema, plainSource, presetSchema, rangeSchema, type Source } from "./tab.ts";

/** By the tab's `type`. */
const KINDS: TabKind[] = [
  ...(["documentation", "graph", "field", "field3d", "table", "console", "statistics", "video"] as const),
  ...(["joysticks", "swerve", "mechanism", "points", "metadata"] as const),
];

/** 27 renamed these after WPILib's classes. */
const RENAMED = new Map([
  ["swerveModuleVelocities", "swerveStates"],
  ["moduleVelocities", "states"],
  ["robotVelocities", "chassisSpeeds"],
]);

const INCHES_OF_SIZE = new Map([
  ["large", 30],
  ["medium", 27],
  ["small", 24],
]);

const sourceSchema = z
  .object({
    type: z.string(),
    logKey: z.string(),
    logType: z.string().optional(),
    visible: z.boolean().default(true),
    options: z.record(z.string(), z.coerce.string()).default({}),
  })
  .transform(({ logKey, type, ...rest }): Source => ({ ...rest, key: logKey, type: RENAMED.get(type) ?? type }));

const sources = z.array(sourceSchema).default([]);

/** Up to 4.1 it is the preset alone. */
const conversionSchema = z
  .union([
    presetSchema.transform((preset) => ({ preset, autoTarget: null })),
    z.object({ autoTarget: z.string().nullable(), preset: presetSchema.nullable() }),
  ])
  .optional();

const graphSchema = z.object({
  ...{ leftSources: sources, rightSources: sources, discreteSources: sources },
  ...{ leftLockedRange: rangeSchema, rightLockedRange: rangeSchema },
  ...{ leftUnitConversion: conversionSchema, rightUnitConversion: conversionSchema },
  ...{ leftFilter: z.int().optional(), rightFilter: z.int().optional() },
});

const viewSchema = z.object({
  sources,
  game: z.string().optional(),
  field: z.string().optional(),
  origin: z.string().optional(),
  size: z.union([z.number(), z.string()]).optional(),
  orientation: z.unknown().optional(),
  timeRange: z.string().optional(),
});

/** All that is named as a signal, at any depth of a tab that is not understood. */
function keysIn(json: unknown): string[] {
  const keys: string[] = [];
  JSON.stringify(json, (name, value) => {
    if (name === "logKey" && typeof value === "string") keys.push(value);
    return value;
  });
  return keys;
}

export function readNewTab(type: number, json: unknown): Tab {
  const kind = KINDS[type] ?? "unknown";
  const controller = <Schema extends z.ZodType>(schema: Schema): z.output<Schema> =>
    (z.object({ controller: schema }).parse(json) as { controller: z.output<Schema> }).controller;
  switch (kind) {
    case "graph": {
      const graph = controller(graphSchema);
      const axis = (side: "left" | "right"): Axis => ({
        sources: graph[`${side}Sources`],
        range: graph[`${side}LockedRange`],
        preset: graph[`${side}UnitConversion`]?.preset ?? undefined,
        autoTarget: graph[`${side}UnitConversion`]?.autoTarget ?? undefined,
        filter: graph[`${side}Filter`],
      });
      return { kind, sources: graph.discreteSources, axes: { left: axis("left"), right: axis("right") } };
    }
    case "field":
    case "field3d": {
      const { sources, game, field, origin, size, orientation } = controller(viewSchema);
      const inches = typeof size === "string" ? INCHES_OF_SIZE.get(size) : size;
      const { renderer } = z.object({ renderer: cameraSchema.nullish() }).parse(json);
      return {
        ...{ kind, sources, origin, game: field ?? game, camera: renderer ?? undefined },
        robotSize: inches && inches * 0.0254,
        looks: orientation ? ["which way the field is turned"] : [],
      };
    }
    case "statistics":
    case "swerve":
    case "points": {
      const { sources, timeRange } = controller(viewSchema);
      return { kind, sources, timeRange };
    }
    case "mechanism":
      return { kind, sources: controller(sources) };
    case "table":
      return { kind, sources: controller(z.array(z.string())).map(plainSource) };
    case "console": {
      const key = controller(z.string().nullable());
      return { kind, sources: key ? [plainSource(key)] : [] };
    }
    case "joysticks":
      return { kind, sources: [], pads: [...controller(z.array(z.string())).entries()] };
    default:
      return { kind, sources: keysIn(json).map(plainSource) };
  }
}
