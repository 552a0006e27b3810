// The table and the console, a page of rows at a time.
import { z } from "zod";
import { lineAt, linesOf, searchLines } from "../../analysis/console-lines.ts";
import { consoleText } from "../../analysis/console-text.ts";
import { MergedRows } from "../../analysis/merged-rows.ts";
import { signalsOf } from "../../analysis/query.ts";
import { valueText } from "../../analysis/value-text.ts";
import type { Signal } from "../../recording/signal.ts";
import type {} from "../protocol/workbench.ts";
import { pathsParams, type RouteFile, unavailable } from "../route.ts";

const pagedParams = pathsParams.extend({
  page: z.object({ first: z.int().min(0), count: z.int().min(0).max(20_000) }),
  timeUs: z.number().optional(),
});

/** By their first signal, so that they go when it leaves the cache. */
const tables = new WeakMap<Signal, MergedRows[]>();

function tableOf(signals: Signal[]): MergedRows {
  if (signals.length === 0) return new MergedRows([]);
  const known = tables.get(signals[0]) ?? [];
  const isSame = (table: MergedRows) =>
    table.signals.length === signals.length && table.signals.every((s, i) => s === signals[i]);
  const table = known.find(isSame) ?? new MergedRows(signals);
  tables.set(signals[0], [table, ...known.filter((other) => other !== table).slice(0, 1)]);
  return table;
}

const exactText = (signal: Signal, sample: number): string =>
  signal.isText ? signal.texts[signal.values[sample]] : valueText(signal.valueAt(sample), signal.facts);

const isSignal = (signal: Signal | Error): signal is Signal => !(signal instanceof Error);
const problemsOf = (signals: (Signal | Error)[]) => signals.map((s) => (isSignal(s) ? null : unavailable(s)));

const routes: RouteFile = ({ sources }) => ({
  tableRows: {
    params: pagedParams,
    forViewers: true,
    async handle({ source, paths, page, timeUs = Infinity }) {
      const { recording } = sources.get(source);
      const columns = await signalsOf(recording, paths);
      const table = tableOf(columns.filter(isSignal));
      await table.catchUp();
      const places = columns.map((column) => table.signals.indexOf(column as Signal));
      const rows = table.rows(page.first, page.count).map((row) => {
        const cells = places.map((place) => {
          const [signal, sample] = [table.signals[place], row.samples[place] ?? -1];
          return sample >= 0 ? exactText(signal, sample) : null;
        });
        return { timeUs: row.timeUs, cells, sampled: places.map((place) => row.sampled[place] ?? false) };
      });
      return { total: table.total, rows, current: table.rowAt(timeUs), problems: problemsOf(columns) };
    },
  },
  messages: {
    params: pagedParams.extend({ search: z.string().max(1000), levels: z.array(z.enum(["error", "warning", "info"])) }),
    forViewers: true,
    async handle({ source, paths, search, levels, page, timeUs = Infinity }) {
      const { recording } = sources.get(source);
      const signals = await signalsOf(recording, paths);
      const lists = [...new Set(signals.filter(isSignal))].map(async (signal) =>
        linesOf(
          signal,
          signal.isText
            ? await consoleText(recording, paths[signals.indexOf(signal)], signal)
            : (sample) => exactText(signal, sample),
        ),
      );
      const found = searchLines(await Promise.all(lists), search);
      const counts = { error: 0, warning: 0, info: 0 };
      for (const line of found) if (!line.continues) counts[line.level]++;
      const lines = found.filter(({ level }) => levels.includes(level));
      return {
        total: lines.length,
        rows: lines.slice(page.first, page.first + page.count),
        current: lineAt(lines, timeUs),
        problems: problemsOf(signals),
        counts,
      };
    },
  },
});

export default routes;
