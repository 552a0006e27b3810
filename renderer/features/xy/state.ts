import * as z from "zod";

export const xySchema = z.object({
  x: z.string().optional(),
  y: z.string().optional(),
  lines: z.boolean().default(false).describe("Join the points in the order of time"),
});

export type XyState = z.infer<typeof xySchema>;
