import * as z from "zod";

/** Which video shows, and how it is aligned, belongs to the log and not to the workspace. */
export const videoSchema = z.object({ muted: z.boolean().default(false) });

export type VideoState = z.infer<typeof videoSchema>;
