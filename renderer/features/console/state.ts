import * as z from "zod";
import { pathsSchema } from "../../api.ts";

export const consoleSchema = z.object({
  paths: pathsSchema.describe("Text signals; the source's own console when empty"),
});

export type ConsoleState = z.infer<typeof consoleSchema>;
