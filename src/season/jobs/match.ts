import { Evidence, USUAL_PATHS } from "../../analysis/checks/evidence.ts";
import { type PitReport, reportOn } from "../../analysis/checks/pit-check.ts";
import { matchInfo } from "../../analysis/match-info.ts";
import type { Load, PowerFigures } from "../../analysis/power.ts";
import type { TimeRange } from "../../platform/spans.ts";
import type { LogJob } from "../season.ts";
import type { Team } from "./check.ts";

export interface MatchResult extends PitReport {
  /** From the first enable to the last disable. Nothing if it was not played. */
  span?: TimeRange;
  /** Unix microseconds at time 0. */
  wallClockUs?: number;
  figures: PowerFigures;
  /** Each power channel's mean while enabled. */
  channels: Load[];
}

const matchJob: LogJob<Team, MatchResult> = {
  name: "match",
  // Only a match's first file is weighed.
  weight: 6,
  expects: () => USUAL_PATHS,
  async work(recording, { rules, robot }) {
    const evidence = await Evidence.of(recording, robot);
    return {
      ...(await evidence.power.figures()),
      ...(await reportOn(evidence, rules)),
      span: evidence.time.span,
      wallClockUs: (await matchInfo(recording)).wallClockUs,
    };
  },
};

export default matchJob;
