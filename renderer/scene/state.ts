// What the 2D and the 3D field both save.
import * as z from "zod";
import { colorSchema } from "../ui/colors.ts";

const metres = z.number().min(0.1).max(1000);

const layerSchema = z.object({
  path: z.string(),
  color: colorSchema.default(0),
  as: z
    .enum([
      "robot",
      "ghost",
      "trajectory",
      "points",
      "modules",
      "vision",
      "tags",
      "axes",
      "components",
      "mechanism",
      "camera",
    ])
    .optional()
    .describe("Chosen from the value when absent"),
  packing: z
    .enum(["xy-angle", "quaternion", "limelight", "xy", "xyz", "tag-ids"])
    .optional()
    .describe("Of an array of plain numbers; recognised when absent"),
  angles: z.enum(["degrees", "radians"]).optional().describe("In an array of plain numbers; recognised when absent"),
  on: z.string().optional().describe("The path of the robot or ghost that carries it; the robot when absent"),
  order: z
    .array(z.int().min(0).max(3))
    .length(4)
    .optional()
    .describe("Of four swerve modules, the indexes of the front left, front right, back left and back right one"),
  plane: z.enum(["xz", "yz", "xy"]).optional().describe("Of a mechanism on a robot; xz when absent"),
  model: z.string().optional().describe("The name of a robot or a game piece among AdvantageScope's assets"),
  hidden: z.boolean().optional(),
});

export const sceneSchema = z.object({
  layers: z.array(layerSchema).default([]),
  season: z.string().optional().describe('Such as "2025", "2026-andymark" or "plain"; the source\'s when absent'),
  length: metres.optional().describe("The season's when absent"),
  width: metres.optional(),
  origin: z.enum(["blue-corner", "centre", "red-corner"]).optional().describe("Told from the poses when absent"),
  landmarks: z.boolean().default(true).describe("Draw the two hubs on the 2026 field"),
  robotSize: metres.default(0.85),
  trailSeconds: z.number().min(0).default(3),
});

export type SceneState = z.infer<typeof sceneSchema>;
export type Layer = z.infer<typeof layerSchema>;
export type Look = NonNullable<Layer["as"]>;
export type Packing = NonNullable<Layer["packing"]>;
export type Origin = NonNullable<SceneState["origin"]>;
