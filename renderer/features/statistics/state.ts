import * as z from "zod";
import { pathsSchema } from "../../api.ts";

export const statisticsSchema = z.object({
  paths: pathsSchema,
  over: z.enum(["view", "selection", "all", "enabled", "autonomous", "teleop", "test", "disabled"]).default("view"),
});

export type StatisticsState = z.infer<typeof statisticsSchema>;
