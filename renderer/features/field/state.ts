import * as z from "zod";
import { chosenFileSchema, sceneSchema } from "../../api.ts";

export const fieldSchema = sceneSchema.extend({
  picture: z
    .union([z.string(), chosenFileSchema])
    .optional()
    .describe("The name of one of AdvantageScope's 2D fields, or a file that shows the field from wall to wall"),
  redOnLeft: z.boolean().optional().describe("In a picture that is a file"),
});

export type FieldState = z.infer<typeof fieldSchema>;
