// Changes which logs are joined to a source, and loses none of them, nor an offset, without a word.
import { basename } from "node:path";
import { filesOfLog } from "../formats/log-files.ts";
import { Unsettled } from "../formats/unsettled.ts";
import { UnalignedError } from "../season/join-logs.ts";
import { isSetByHand, JoinError, type JoinRequest } from "../season/open-logs.ts";
import type { Source } from "./source.ts";

const keyOf = (path: string): string => filesOfLog(path)[0];
const sameIn = (requests: readonly JoinRequest[], path: string): JoinRequest | undefined =>
  requests.find((request) => keyOf(request.path) === keyOf(path));

function warningOf(request: JoinRequest, error: JoinError): string {
  const offset = isSetByHand(request) ? `, at ${(request.offsetUs ?? 0) / 1e6} s,` : ",";
  const why =
    error instanceof UnalignedError ? error.why : error.cause instanceof Unsettled ? error.cause.reason : error.message;
  return `${basename(request.path)} was joined to this log${offset} and is left out: ${why}`;
}

/** Of the `earlier` ones, any that can no longer be joined is left out with a warning. */
export async function joinLogsTo(source: Source, wanted: JoinRequest[], earlier: JoinRequest[] = []): Promise<void> {
  const leftOut: Source["leftOut"] = [];
  const answered = (log: JoinRequest) => ({ ...sameIn(source.joins, log.path)?.answers, ...log.answers });
  let requests = [...earlier, ...wanted.map((log) => ({ ...log, answers: answered(log) }))];
  for (;;) {
    try {
      await source.join(requests);
      break;
    } catch (error) {
      if (!(error instanceof JoinError)) throw error;
      const request = earlier.find(({ path }) => path === error.path);
      if (!request) throw error;
      leftOut.push({ request, warning: warningOf(request, error) });
      requests = requests.filter((other) => other !== request);
    }
  }
  source.leftOut = [...source.leftOut.filter(({ request }) => !sameIn(requests, request.path)), ...leftOut];
}

/** Those that are joined stay, but for `inPlaceOf`. An offset set by hand, here or `elsewhere`, gives way only to another such. */
export async function addLogsTo(
  source: Source,
  logs: JoinRequest[],
  elsewhere: JoinRequest[],
  inPlaceOf: string[] = [],
): Promise<void> {
  const unjoined = elsewhere.filter(({ path }) => !sameIn(source.joins, path));
  const byHand = [...source.joins, ...source.leftOut.map(({ request }) => request), ...unjoined].filter(isSetByHand);
  const wanted = logs.map((log) =>
    isSetByHand(log) ? log : { ...(sameIn(byHand, log.path) ?? log), answers: log.answers },
  );
  const earlier = source.joins.filter(
    (log) => !sameIn(wanted, log.path) && (isSetByHand(log) || !inPlaceOf.includes(log.path)),
  );
  const isAsItIs = ({ path, offsetUs }: JoinRequest): boolean =>
    source.joins.some((log) => log.path === path && log.offsetUs === offsetUs);
  const isChanged = earlier.length + wanted.length !== source.joins.length || !wanted.every(isAsItIs);
  if (isChanged) await joinLogsTo(source, wanted, earlier);
}
