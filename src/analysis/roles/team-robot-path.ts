// Apart from its schema, so that a command need not load zod to find that there is no such file.
import { dataPath } from "../../platform/data-folder.ts";

export const teamRobotPath = (): string => dataPath("robot.json");
