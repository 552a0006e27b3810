import type { HeldValue } from "../../../src/server/protocol/index.ts";
import {
  activeSource,
  formatHeld,
  formatNumber,
  LegendEntry,
  LegendList,
  type MenuItem,
  readTimeUs,
  request,
  revisionAt,
  selection,
  shiftUs,
  sources,
  spanOf,
  useAnswer,
  whyUnavailable,
} from "../../api.ts";
import { traceKey } from "./feed.ts";
import type { Series } from "./series.ts";

type Question = { source: number; paths: string[]; timeUs?: number }[];

async function askValues(question: Question): Promise<Map<string, HeldValue | null>> {
  const answers = question.map(async (params) =>
    (await request("values", params)).map((value, i) => [traceKey(params.source, params.paths[i]), value] as const),
  );
  return new Map((await Promise.all(answers)).flat());
}

/** What each series holds at a shared time, by its key. */
function useValuesAt(series: Series[], sharedUs: number | undefined, wanted = true) {
  const asked = sources.value.flatMap((source) => {
    const paths = series.filter((each) => each.source === source.id).map(({ trace }) => trace.path);
    // Without a cursor the active source gives its latest value, and those compared with it that moment's.
    const atUs = sharedUs ?? (source === activeSource.value ? undefined : activeSource.value?.range?.toUs);
    const timeUs = atUs === undefined ? undefined : atUs + shiftUs(source.id);
    return paths.length > 0
      ? [{ params: { source: source.id, paths, timeUs }, revision: revisionAt(source, timeUs) }]
      : [];
  });
  const question = wanted ? asked.map(({ params }) => params) : undefined;
  return useAnswer(askValues, question, wanted && asked.map(({ revision }) => revision).join()).result;
}

const withUnit = (text: string, symbol: string): string =>
  symbol === "°" || !symbol ? text + symbol : `${text} ${symbol}`;

function reading({ facts, unit }: Series, value: HeldValue | null | undefined): string {
  if (facts && "error" in facts) return whyUnavailable(facts);
  if (!value) return facts?.isEmpty ? "no samples" : "–";
  if (value.number === undefined) return value.text;
  const isConverted = unit.scale !== 1 || unit.offset !== 0;
  return withUnit(isConverted ? formatNumber(value.number * unit.scale + unit.offset) : formatHeld(value), unit.symbol);
}

function change({ unit, place }: Series, from?: number, to?: number): string | undefined {
  if (from === undefined || to === undefined || !selection.value || place === "band") return undefined;
  const delta = (to - from) * unit.scale;
  const slope = delta / (spanOf(selection.value) / 1e6);
  const rate = Number.isFinite(slope) ? ` · slope ${withUnit(formatNumber(slope, 4), unit.symbol)}/s` : "";
  return `Δy ${withUnit(formatNumber(delta, 4), unit.symbol)}${rate}`;
}

interface LegendProps {
  series: Series[];
  menuFor(series: Series): MenuItem[];
  onRemove(series: Series): void;
}

export function Legend({ series, menuFor, onRemove }: LegendProps) {
  const values = useValuesAt(series, readTimeUs.value);
  const picked = selection.value;
  const atStart = useValuesAt(series, picked?.fromUs, picked !== undefined);
  const atEnd = useValuesAt(series, picked?.toUs, picked !== undefined);
  return (
    <LegendList names={series.map(({ name }) => name)} valueWidth={picked ? 120 : undefined}>
      {series.map((each) => {
        const value = values?.get(each.key);
        const failure = each.facts && "error" in each.facts ? each.facts : undefined;
        const delta = change(each, atStart?.get(each.key)?.number, atEnd?.get(each.key)?.number);
        return (
          <LegendEntry
            key={each.key}
            path={each.trace.path}
            name={each.name}
            color={each.color}
            dash={each.place === "band" ? undefined : each.dash}
            hidden={each.trace.hidden}
            isOnRight={each.place === "right"}
            value={reading(each, value)}
            exactValue={failure?.error ?? value?.text}
            tone={failure && (failure.absent ? "muted" : "error")}
            menu={() => menuFor(each)}
            onRemove={() => onRemove(each)}
          >
            {delta && <span class="legend-delta number">{delta}</span>}
          </LegendEntry>
        );
      })}
    </LegendList>
  );
}
