import { MATCH_PATHS, matchInfo } from "../../analysis/match-info.ts";
import type { LogJob } from "../season.ts";

export interface Identity {
  match?: string;
  event?: string;
  /** When it was written, in Unix time, if it says. */
  fromUs?: number;
  toUs?: number;
}

const identifyJob: LogJob<undefined, Identity> = {
  name: "identify",
  expects: () => MATCH_PATHS,
  async work(recording) {
    const { match, event, wallClockUs } = await matchInfo(recording);
    const { range } = recording;
    const written = range &&
      wallClockUs !== undefined && { fromUs: range.fromUs + wallClockUs, toUs: range.toUs + wallClockUs };
    return { match, event, ...written };
  },
};

export default identifyJob;
