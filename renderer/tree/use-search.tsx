import { useLayoutEffect, useState } from "preact/hooks";
import { channels } from "../state/channels.ts";
import { activeRoles } from "../state/roles.ts";
import { type Match, searchSignals } from "./search.ts";

/** The active source's best matches, and the query that they are for. Nothing for an empty query. */
export function useSearch(query: string | undefined, limit: number): { query: string; matches: Match[] } | undefined {
  const [found, setFound] = useState<{ query: string; matches: Match[] }>();
  const source = channels.value;
  const roles = activeRoles.value?.paths;
  useLayoutEffect(() => {
    if (!query) return setFound(undefined);
    let stale = false;
    void searchSignals(source, query, limit, () => stale, roles).then((matches) => {
      if (matches && !stale) setFound({ query, matches });
    });
    return () => {
      stale = true;
    };
  }, [query, source, roles]);
  return query ? found : undefined;
}

export function Highlighted({ text, indexes }: { text: string; indexes: readonly number[] }) {
  const marked = new Set(indexes);
  const pieces = [];
  for (let start = 0, end = 1; start < text.length; end++) {
    if (end < text.length && marked.has(end) === marked.has(start)) continue;
    pieces.push(marked.has(start) ? <mark>{text.slice(start, end)}</mark> : text.slice(start, end));
    start = end;
  }
  return <bdi>{pieces}</bdi>;
}
