/** What a team has said of its robot. */
export interface TeamRobot {
  version: 1;
  /** The path of the battery's voltage. */
  battery?: string;
  /** What each power channel feeds, by its number. */
  channels: Record<string, string>;
}

export const PAGE_ROLES = [
  "battery",
  "totalCurrent",
  "powerChannel",
  "motorCurrent",
  "pose",
  "loopTime",
  "brownout",
  "contact",
  "canUtilization",
  "console",
] as const;

export type PageRole = (typeof PAGE_ROLES)[number];

declare module "./index.ts" {
  interface Requests {
    roles(params: { source: number }): {
      /** The most trusted first; power channels by their numbers. A pose's path is of the whole pose. */
      paths: Record<PageRole, string[]>;
      /** What plots the robot's whole draw: a path, or a formula that adds up the power channels. */
      wholeCurrent?: string;
      /** The power channels' numbers and the team's names for them, by path. */
      labels: Record<string, string>;
      robot: TeamRobot;
    };
    setTeamRobot(params: { robot: TeamRobot }): null;
  }
}
