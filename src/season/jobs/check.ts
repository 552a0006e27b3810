import { USUAL_PATHS } from "../../analysis/checks/evidence.ts";
import { type PitReport, pitCheck } from "../../analysis/checks/pit-check.ts";
import type { TeamRules } from "../../analysis/checks/team-rules.ts";
import { type LogIdentity, logIdentity } from "../../analysis/match-info.ts";
import type { TeamRobot } from "../../analysis/roles/team-robot.ts";
import type { LogJob } from "../season.ts";

export type LogReport = PitReport & { identity: LogIdentity; problems: readonly string[] };

export interface Team {
  rules: TeamRules["rules"];
  robot?: TeamRobot;
}

const checkJob: LogJob<Team, LogReport> = {
  name: "check",
  expects: () => USUAL_PATHS,
  work: async (recording, { rules, robot }) => ({
    ...(await pitCheck(recording, rules, robot)),
    identity: await logIdentity(recording),
    problems: recording.settings.problems,
  }),
};

export default checkJob;
