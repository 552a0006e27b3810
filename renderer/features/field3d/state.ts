import * as z from "zod";
import { chosenFileSchema, sceneSchema } from "../../api.ts";

const point = z.tuple([z.number(), z.number(), z.number()]);

/** In place of an asset's name. */
export const PLAIN = "plain";

export const field3dSchema = sceneSchema.extend({
  robot: z
    .union([z.string(), chosenFileSchema])
    .optional()
    .describe("The name of one of AdvantageScope's robots, \"plain\" or a .glb; the team's own when absent"),
  robotUp: z.enum(["y", "z"]).optional().describe("The axis of a .glb that points up; y when absent"),
  robotTurn: z.number().optional().describe("Degrees by which a .glb is turned to its left"),
  field: z
    .string()
    .optional()
    .describe("The name of one of AdvantageScope's fields, or \"plain\"; the season's when absent"),
  camera: z
    .string()
    .default("orbit")
    .describe('"orbit", "follow", "station" (the log\'s), "blue-1" to "red-3", or "robot:" and a camera\'s name'),
  orbit: z.object({ position: point, target: point }).optional().describe("In metres from the blue corner"),
  fov: z.number().min(10).max(160).default(50).describe("Vertical, in degrees, of all but the robot's cameras"),
});

export type Field3dState = z.infer<typeof field3dSchema>;
