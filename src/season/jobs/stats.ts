import { spansWhen } from "../../analysis/conditions.ts";
import { statsOfChosen } from "../../analysis/log-stats.ts";
import { type LogIdentity, logIdentity } from "../../analysis/match-info.ts";
import { asFormula, pathsIn } from "../../analysis/query.ts";
import type { Stats } from "../../analysis/running-stats.ts";
import { channelsConcerned, type Selection, selectSignals } from "../../analysis/selection.ts";
import { recordingWarnings } from "../../recording/decoding/decode-problems.ts";
import type { LogJob } from "../season.ts";

export interface LogStats extends Pick<Selection, "unmatched"> {
  identity: LogIdentity;
  rows: (Stats & { path: string })[];
  warnings: string[];
}

const statsJob: LogJob<{ patterns: string[]; when?: string; hold?: boolean }, LogStats> = {
  name: "stats",
  expects: ({ patterns, when = "" }) => [...patterns, asFormula(when)].flatMap(pathsIn),
  async work(recording, { patterns, when, hold }) {
    const { chosen, unmatched } = await selectSignals(recording, patterns);
    const spans = when === undefined ? undefined : await spansWhen(recording, when);
    const leaves = chosen.flatMap((one) => ("leaf" in one ? [one.leaf] : []));
    const stats = await statsOfChosen(recording, chosen, spans, hold);
    const rows = chosen.map(({ path }, i) => ({ path, ...stats[i] }));
    const channels = leaves.flatMap(({ parts }) => parts.map(({ channel }) => channel));
    const warnings = recordingWarnings(recording, channelsConcerned(recording, patterns, channels));
    const unsampled = !spans?.length || hold ? undefined : rows.find(({ count }) => count === 0);
    if (unsampled) {
      const why = "a value that is logged only when it changes may have held throughout, which --hold counts";
      warnings.push(`${unsampled.path} has no sample stamped while ${when}: ${why}`);
    }
    return {
      identity: await logIdentity(recording),
      rows,
      unmatched,
      warnings,
    };
  },
};

export default statsJob;
