import type * as z from "zod";
import { sceneSchema } from "../../api.ts";

export const fieldSchema = sceneSchema.extend({});

export type FieldState = z.infer<typeof fieldSchema>;
