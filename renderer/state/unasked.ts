import type { TimeRange } from "../../src/server/protocol/index.ts";
import { useRequest } from "../engine/use-request.ts";
import { usePulse } from "../ui/use-pulse.ts";
import { activeSource } from "./sources.ts";

/** A signal that has just come on screen takes about this long to be asked for. */
const NEGLIGIBLE_US = 500_000;

/** For each topic behind these paths, the last time within a range, or the whole source, in which it was not asked for. */
export function useUnasked(paths: string[], range?: TimeRange): (TimeRange & { path: string })[] {
  const source = activeSource.value;
  const [pulse] = usePulse(1000);
  const asked = source?.range && paths.length > 0 ? { source: source.id, paths } : undefined;
  const { result = [], params } = useRequest("unasked", asked, source?.link ? pulse : source?.dataRevision);
  if (!source?.range || params?.source !== source.id) return [];
  const { fromUs, toUs } = range ?? source.range;
  return result.flatMap(({ path, spans }) => {
    const span = spans.findLast((s) => Math.min(s.toUs, toUs) - Math.max(s.fromUs, fromUs) > NEGLIGIBLE_US);
    return span ? [{ path, ...span }] : [];
  });
}
