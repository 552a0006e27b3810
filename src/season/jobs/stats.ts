import { ALL_TIME, spansWhen } from "../../analysis/conditions.ts";
import { statsOfSignal } from "../../analysis/distribution.ts";
import { statsOfLeaves } from "../../analysis/log-stats.ts";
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

const statsJob: LogJob<{ patterns: string[]; when?: string }, LogStats> = {
  name: "stats",
  expects: ({ patterns, when = "" }) => [...patterns, asFormula(when)].flatMap(pathsIn),
  async run(recording, { patterns, when }) {
    const { chosen, unmatched } = await selectSignals(recording, patterns);
    const spans = when === undefined ? undefined : await spansWhen(recording, when);
    const leaves = chosen.flatMap((one) => ("leaf" in one ? [one.leaf] : []));
    const streamed = (await statsOfLeaves(recording, leaves, spans)).values();
    const rows = chosen.map((one) => ({
      path: one.path,
      ...("leaf" in one ? (streamed.next().value as Stats) : statsOfSignal(one.signal, spans ?? ALL_TIME)),
    }));
    const channels = leaves.flatMap(({ parts }) => parts.map(({ decoding }) => decoding.channel));
    const warnings = recordingWarnings(recording, channelsConcerned(recording, patterns, channels));
    const unsampled = when === undefined ? undefined : rows.find(({ count }) => count === 0);
    if (unsampled) {
      const why = "a value that is logged only when it changes may have held throughout";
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
