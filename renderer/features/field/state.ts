import * as z from "zod";
import { colorSchema } from "../../api.ts";

const metres = z.number().min(0.1).max(1000);

const layerSchema = z.object({
  path: z.string(),
  color: colorSchema.default(0),
  as: z
    .enum(["robot", "ghost", "trajectory", "points", "modules"])
    .optional()
    .describe("Chosen from the value when absent"),
  angles: z.enum(["degrees", "radians"]).optional().describe("In an array of plain numbers; degrees when absent"),
  hidden: z.boolean().optional(),
});

export const fieldSchema = z.object({
  layers: z.array(layerSchema).default([]),
  length: metres.default(16.541),
  width: metres.default(8.069),
  origin: z.enum(["blue-corner", "centre", "red-corner"]).default("blue-corner"),
  landmarks: z.boolean().default(true).describe("Draw the two hubs of the 2026 game"),
  robotSize: metres.default(0.85),
  trailSeconds: z.number().min(0).default(3),
});

export type Layer = z.infer<typeof layerSchema>;
export type FieldState = z.infer<typeof fieldSchema>;
export type Look = NonNullable<Layer["as"]>;
