import * as z from "zod";

export const mechanismSchema = z.object({
  paths: z.array(z.string()).default([]).describe("The folders of Mechanism2d tables, drawn over each other"),
});

export type MechanismState = z.infer<typeof mechanismSchema>;
