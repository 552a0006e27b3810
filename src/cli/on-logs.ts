import { basename } from "node:path";
import { type LogJob, workOnLogs } from "../season/season.ts";
import { type DecodeOptions, decodeRequestOf } from "./decode-options.ts";
import type { JoinOptions } from "./join-options.ts";
import { describeJoin, joinRequestsOf } from "./join-options.ts";
import { Progress, warn } from "./output.ts";

/**
 * The results, in the logs' order, with progress on stderr. With one log, its failure is thrown. With several, each
 * failure is reported and sets the exit code, and the rest go on.
 */
export async function onLogs<P, R>(
  job: LogJob<P, R>,
  logs: readonly string[],
  params: P,
  options: DecodeOptions & JoinOptions,
): Promise<{ log: string; result: R }[]> {
  const joins = joinRequestsOf(options);
  if (joins.length > 0 && logs.length > 1)
    throw new Error(`--with joins logs to one log, and there are ${logs.length}`);
  const progress = new Progress(logs.length === 1 ? `Opening ${basename(logs[0])}` : `Reading ${logs.length} logs`);
  const outcomes = await workOnLogs(
    job,
    logs.map((path) => ({ path, joins })),
    params,
    decodeRequestOf(options),
    progress.update,
  ).finally(() => progress.clear());

  const read = outcomes.filter((outcome) => "result" in outcome);
  for (const joined of read[0]?.joined ?? []) warn(describeJoin(joined));
  for (const { pattern, meant } of read[0]?.idle ?? []) {
    if (read.every(({ idle }) => idle.some((other) => other.pattern === pattern)))
      warn(`warning: No channel matches ${pattern}${meant === undefined ? "" : `. The nearest is ${meant}`}`);
  }
  return outcomes.flatMap((outcome, i) => {
    if ("result" in outcome) return [{ log: logs[i], result: outcome.result }];
    if (logs.length === 1) throw new Error(outcome.error.replace(/by hand$/, "$&, with --offset SECONDS"));
    warn(`pitscope: ${outcome.couldOpen ? `${logs[i]}: ` : ""}${outcome.error}`);
    process.exitCode = 1;
    return [];
  });
}

/** Opens one log for as long as `use` needs it. */
export async function withLog<T>(
  log: string,
  options: DecodeOptions & JoinOptions,
  use: LogJob<void, T>["work"],
): Promise<T> {
  return (await onLogs({ name: "", work: use }, [log], undefined, options))[0].result;
}
