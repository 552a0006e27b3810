import * as z from "zod";

export const joysticksSchema = z.object({
  ports: z.array(z.int().min(0)).default([]).describe("Every port that has a joystick when empty"),
  layouts: z
    .record(z.string(), z.enum(["xbox", "playstation", "numbers"]))
    .default({})
    .describe("By port; told from the log when absent"),
});

export type JoysticksState = z.infer<typeof joysticksSchema>;
export type LayoutName = JoysticksState["layouts"][string];

/** A joystick's folder and its port, as DataLogManager and AdvantageKit name them. */
export const JOYSTICK_PATH = /^(.*(?:DS:joystick|DriverStation\/Joystick)(\d+))(?:\/|$)/;
