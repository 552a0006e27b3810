import { type PitReport, pitCheck } from "../../analysis/checks/pit-check.ts";
import type { TeamRules } from "../../analysis/checks/team-rules.ts";
import { type LogIdentity, logIdentity } from "../../analysis/match-info.ts";
import type { LogJob } from "../season.ts";

export type LogReport = PitReport & { identity: LogIdentity; problems: readonly string[] };

const checkJob: LogJob<TeamRules["rules"], LogReport> = {
  name: "check",
  work: async (recording, rules) => ({
    ...(await pitCheck(recording, rules)),
    identity: await logIdentity(recording),
    problems: recording.settings.problems,
  }),
};

export default checkJob;
