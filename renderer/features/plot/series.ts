// A series is one trace from one source, with all that is needed to draw and label it.
import {
  COLOR_NAMES,
  type Color,
  type Conversion,
  conversion,
  freeColor,
  namesOf,
  type Plot,
  type Side,
  type Trace,
  unitInName,
} from "../../api.ts";
import { AxisChooser } from "./axis-chooser.ts";
import { type Facts, traceKey } from "./feed.ts";

export interface Series {
  key: string;
  trace: Trace;
  source: number;
  name: string;
  color: Color;
  dash: number[];
  place: Side | "band";
  /** What the signal is in, before `unit` converts it. */
  sourceUnit?: string;
  unit: Conversion;
  facts?: Facts;
}

const DASHES = [[], [6, 3], [2, 3], [9, 3, 2, 3]];

/** `sources` are in order of name, so a source's colour does not depend on when it was opened. */
export function seriesOf(
  plot: Plot,
  sources: { id: number; name: string }[],
  activeId: number | undefined,
  allFacts: ReadonlyMap<string, Facts>,
): Series[] {
  const names = namesOf(plot.traces.map(({ path }) => path));
  const compared = sources.length > 1 ? plot.traces.filter(({ compare }) => compare) : [];
  const taken = plot.traces.filter((trace) => !compared.includes(trace)).map(({ color }) => color);
  const sourceColors = sources.map(() => taken[taken.push(freeColor(taken)) - 1]);
  const axes = new AxisChooser();

  return plot.traces.flatMap((trace, index) => {
    const isCompared = compared.includes(trace);
    return sources.flatMap(({ id, name: sourceName }, rank) => {
      if (!isCompared && id !== activeId) return [];
      const key = traceKey(id, trace.path);
      const facts = allFacts.get(key);
      const known = facts && !("error" in facts) ? facts : undefined;
      const isText = known?.kind === "text" || known?.kind === "bytes";
      const isDiscrete = known?.kind === "boolean" || known?.labels !== undefined;
      const sourceUnit = trace.sourceUnit ?? known?.unit ?? (isText || isDiscrete ? undefined : unitInName(trace.path));
      const unit = conversion(sourceUnit, trace.unit);
      const magnitude = known?.magnitude === undefined ? undefined : known.magnitude + Math.log2(Math.abs(unit.scale));
      const chosen = isText ? "band" : (trace.axis ?? (isDiscrete ? "band" : undefined));
      const place = chosen === "band" ? chosen : axes.place({ path: trace.path, unit: unit.symbol, magnitude }, chosen);
      const color = isCompared ? sourceColors[rank] : trace.color;
      // Once the colours run out, or say which source a line is from, dashes tell traces apart.
      const round = isCompared
        ? compared.indexOf(trace)
        : typeof color === "number"
          ? Math.floor(color / COLOR_NAMES.length)
          : 0;
      const own = trace.name ?? names[index];
      const name = isCompared ? `${own} · ${sourceName}` : own;
      return [
        { key, trace, source: id, name, color, dash: DASHES[round % DASHES.length], place, sourceUnit, unit, facts },
      ];
    });
  });
}

export const isDrawn = ({ trace, facts }: Series): boolean =>
  !trace.hidden && facts !== undefined && !("error" in facts);

export const isAbsent = ({ facts }: Series): boolean => facts !== undefined && "error" in facts && facts.absent;
