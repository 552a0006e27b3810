// The state of a plot panel, which any feature may add traces to.
import * as z from "zod";
import { colorSchema, freeColor } from "../ui/colors.ts";

const traceSchema = z.object({
  path: z.string().describe("A signal's path, or a formula that starts with ="),
  color: colorSchema.default(0),
  name: z.string().optional(),
  axis: z.enum(["left", "right", "band"]).optional().describe("Chosen from the signal's kind and unit when absent"),
  sourceUnit: z.string().optional().describe("The unit that the signal is in, where the source does not say"),
  unit: z.string().optional().describe("The unit to show it in"),
  hidden: z.boolean().optional(),
  compare: z.boolean().optional().describe("Overlay the signal from every open source"),
});

const axisSchema = z.object({ min: z.number().optional(), max: z.number().optional(), log: z.boolean().optional() });

const plotSchema = z.object({
  traces: z.array(traceSchema).default([]),
  left: axisSchema.optional(),
  right: axisSchema.optional(),
});

export const plotPanelSchema = z.object({ plots: z.array(plotSchema).default([]).describe("Stacked, from the top") });

export type Trace = z.infer<typeof traceSchema>;
export type AxisSettings = z.infer<typeof axisSchema>;
export type Plot = z.infer<typeof plotSchema>;
export type PlotPanelState = z.infer<typeof plotPanelSchema>;
export type Side = "left" | "right";
export type NewTrace = Omit<Trace, "color">;

/** A plot that loses its last trace goes too. */
export function changePlot(state: PlotPanelState, index: number, change: (plot: Plot) => Plot): PlotPanelState {
  const plots = index < state.plots.length ? state.plots : [...state.plots, { traces: [] }];
  const target = Math.min(index, plots.length - 1);
  return {
    plots: plots.map((plot, i) => (i === target ? change(plot) : plot)).filter(({ traces }) => traces.length > 0),
  };
}

/** An index past the last plot makes a new one. A path that the plot has already is not added again. */
export const withTraces = (state: PlotPanelState, index: number, added: NewTrace[]): PlotPanelState =>
  changePlot(state, index, (plot) => {
    const traces = [...plot.traces];
    for (const trace of added) {
      if (traces.some(({ path }) => path === trace.path)) continue;
      traces.push({ ...trace, color: freeColor(traces.map(({ color }) => color)) });
    }
    return { ...plot, traces };
  });

export const changeTrace = (plot: Plot, trace: Trace, change: Partial<Trace>): Plot => ({
  ...plot,
  traces: plot.traces.map((other) => (other.path === trace.path ? { ...other, ...change } : other)),
});

export const withoutTrace = (plot: Plot, trace: Trace): Plot => ({
  ...plot,
  traces: plot.traces.filter(({ path }) => path !== trace.path),
});
