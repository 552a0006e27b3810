// What a team has said of its robot, once for all its logs.
import { z } from "zod";
import { StoredJson } from "../../platform/stored-json.ts";
import { teamRobotPath } from "./team-robot-path.ts";

export const teamRobotSchema = z.strictObject({
  version: z.literal(1).default(1),
  /** The path of the battery's voltage. */
  battery: z.string().trim().min(1).max(1000).optional(),
  /** What each power channel feeds, by its number. */
  channels: z.record(z.string().regex(/^(0|[1-9]\d?)$/), z.string().trim().min(1).max(80)).default({}),
});

export type TeamRobot = z.infer<typeof teamRobotSchema>;

export function checkTeamRobot(json: unknown): TeamRobot {
  const parsed = teamRobotSchema.safeParse(json);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new Error(path.length > 0 ? `${message}, at ${path.join(".")}` : message);
}

export const storedTeamRobot = (): StoredJson<TeamRobot> => new StoredJson(teamRobotPath(), checkTeamRobot);
