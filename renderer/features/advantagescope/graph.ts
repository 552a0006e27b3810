// A line graph as a plot.
import { conversion, type Plot, type Side, shortNames, type Trace, unitsLike } from "../../api.ts";
import { type Context, colorOf, listed, type NewPanel } from "./context.ts";
import { isArrayType, isOfMergedLog, pathOf, quoted } from "./keys.ts";
import { type Axis, type Source, sourcesOf, type Tab } from "./tab.ts";
import { between, type Unit, unitDeclared, unitNamed, unitOfKey } from "./units.ts";

/** What is done to a signal after its filter. `to` without `from` waits for a source to give the unit. */
interface Change {
  from?: Unit;
  to?: Unit;
  factor?: number;
}

const FILTERS = [
  undefined,
  {
    name: "derivative",
    unit: (symbol: string) => (symbol.endsWith("/s") ? `${symbol}²` : `${symbol}/s`),
    note: "The derivative is taken from the sample before, and AdvantageScope's across both neighbours, so it is less smooth. Of a signal that is logged only when it changes, it holds its last value instead of going to 0.",
  },
  {
    name: "integral",
    unit: (symbol: string) => (/\/s²?$/.test(symbol) ? symbol.replace(/²$|\/s$/, "") : `${symbol}·s`),
    note: "The integral sums held values, and AdvantageScope's sums trapezoids, so the two differ a little.",
  },
];

function unitOf({ key }: Source, { found }: Context): Unit | undefined {
  const declared = found.get(pathOf(key))?.unit;
  return (declared && unitDeclared(declared)) || unitOfKey(key);
}

/** From 26 on, an axis is brought to one unit if all that it shows have units of one quantity. */
function automaticTarget({ sources, autoTarget }: Axis, context: Context): Unit | undefined {
  const chosen = unitNamed(autoTarget);
  const units = sources
    .filter(({ visible }) => visible)
    // The source that has a signal may give it a unit, as the one on which the target was chosen did.
    .filter((source) => !chosen || context.found.has(pathOf(source.key)) || unitOf(source, context))
    .map((source) => unitOf(source, context));
  if (units.some((unit) => !unit || unit.quantity !== units[0]?.quantity)) return undefined;
  return chosen && (units[0] ?? chosen).quantity === chosen.quantity ? chosen : units[0];
}

/** Nothing where the value that AdvantageScope shows cannot be worked out. */
function changeOf(source: Source, axis: Axis, context: Context): Change | undefined {
  const { preset, autoTarget } = axis;
  if (preset) {
    if (!preset.type || !preset.from || !preset.to) return { factor: preset.factor };
    const [from, to] = [unitNamed(preset.from), unitNamed(preset.to)];
    return from && from.quantity === to?.quantity ? { from, to, factor: preset.factor } : undefined;
  }
  if (autoTarget && !unitNamed(autoTarget)) return undefined;
  const [from, to] = [unitOf(source, context), automaticTarget(axis, context)];
  if (!to || (!autoTarget && from === to)) return {};
  if (from) return from.quantity === to.quantity ? { from, to } : {};
  if (context.found.has(pathOf(source.key))) return {};
  return !axis.filter && unitsLike(to.symbol).length > 0 ? { to } : undefined;
}

const decimal = (value: number): number => Number(value.toPrecision(15));

/** By the plot's own units where it has both, which the user can then change. Otherwise by a formula. */
function converted(path: string, name: string, change: Change, axis: Axis, context: Context): Omit<Trace, "color"> {
  const { from, to, factor = 1 } = change;
  const filter = FILTERS[axis.filter ?? 0];
  if (!filter && factor === 1 && (!from || !to || unitsLike(from.symbol).includes(to.symbol))) {
    const isDeclared = !axis.preset && conversion(context.found.get(path)?.unit, undefined).symbol === from?.symbol;
    return { path, sourceUnit: isDeclared ? undefined : from?.symbol, unit: to?.symbol };
  }
  const { scale, offset } = from && to ? between(from, to) : { scale: 1, offset: 0 };
  const [times, plus] = [decimal(scale * factor), decimal(offset * factor)];
  const terms = [
    filter ? `${filter.name}(${quoted(path)})` : quoted(path),
    times === 1 ? "" : ` * ${times}`,
    plus === 0 ? "" : ` ${plus < 0 ? "-" : "+"} ${Math.abs(plus)}`,
  ];
  const symbol = to && (filter?.unit(to.symbol) ?? to.symbol);
  // What a factor has made of a unit is not known, so the unit is then only part of the name.
  const scaled = factor === 1 ? "" : `${symbol ? ` in ${symbol}` : ""} × ${factor}`;
  return {
    path: `=${terms.join("")}`,
    name: `${filter ? `${filter.name} of ` : ""}${name}${scaled}`,
    sourceUnit: factor === 1 ? symbol : undefined,
  };
}

function noteStyles(sources: Source[], { note }: Context): void {
  const styled = sources.filter(
    ({ type, options: { size = "normal" } }) => ["smooth", "points", "graph"].includes(type) || size !== "normal",
  );
  if (styled.length > 0) note(`Every line is stepped and thin, and every discrete signal a band: ${listed(styled)}.`);
}

export function graphPanel(tab: Tab, context: Context): NewPanel {
  const plot: Plot = { traces: [] };
  const paths = sourcesOf(tab).map(({ key }) => pathOf(key));
  const names = shortNames(paths);
  const nameOf = (path: string) => names[paths.indexOf(path)];

  function add(source: Source, axis: Trace["axis"], made: Omit<Trace, "color">): void {
    const trace = { ...made, axis, color: colorOf(source, plot.traces), hidden: !source.visible || undefined };
    const twin = plot.traces.find(({ path }) => path === trace.path);
    if (twin && twin.axis === axis) {
      twin.hidden &&= trace.hidden;
      const isMerged = sourcesOf(tab).some(({ key }) => isOfMergedLog(key) && pathOf(key) === pathOf(source.key));
      if (isMerged) twin.compare = true;
      else context.note(`${source.key} was on one axis twice, and is drawn once.`);
      return;
    }
    // A plot has each path once, but a formula can spell it again.
    trace.name ??= twin && nameOf(trace.path);
    if (twin && !trace.path.startsWith("=")) trace.path = `=${quoted(trace.path)}`;
    while (plot.traces.some(({ path }) => path === trace.path)) trace.path = `=(${trace.path.slice(1)})`;
    plot.traces.push(trace);
  }

  for (const [side, axis] of Object.entries(tab.axes ?? {}) as [Side, Axis][]) {
    if (axis.filter && !FILTERS[axis.filter]) {
      context.keep(axis.sources, `The ${side} axis has a filter that Pitscope does not know.`);
      continue;
    }
    const changes = axis.sources.map((source) => changeOf(source, axis, context));
    for (const [index, source] of axis.sources.entries()) {
      const path = pathOf(source.key);
      add(source, side, converted(path, nameOf(path), changes[index] ?? {}, axis, context));
    }
    const unconverted = axis.sources.filter((_, index) => !changes[index]);
    const wanted = axis.preset?.to ?? axis.autoTarget;
    if (unconverted.length > 0)
      context.note(`Not converted to ${wanted}, for want of a unit that Pitscope knows: ${listed(unconverted)}.`);
    const [min, max] = axis.range ?? [];
    if (axis.range && unconverted.length > 0) context.note(`The ${side} axis is not locked, as its unit differs.`);
    else if (axis.range) plot[side] = { min: min ?? undefined, max: max ?? undefined };
    const filter = FILTERS[axis.filter ?? 0];
    if (filter && axis.sources.length > 0) context.note(filter.note);
  }

  const isWhole = ({ key, logType }: Source) => {
    const leaves = context.found.get(pathOf(key))?.leaves;
    return leaves ? leaves.length !== 1 : isArrayType(logType);
  };
  const alerts = tab.sources.filter(({ type }) => type === "alerts");
  const lists = (source: Source) =>
    ["errors", "warnings", "infos"].map((name) => ({
      ...source,
      key: `${source.key}/${name}`,
      logType: "StringArray",
    }));
  context.keep(alerts.flatMap(lists), "Alerts cannot be drawn on a plot.");
  const discrete = tab.sources.filter((source) => !alerts.includes(source));
  context.keep(discrete.filter(isWhole), "A band shows one value, and not a whole array.");
  for (const source of discrete) if (!isWhole(source)) add(source, "band", { path: pathOf(source.key) });
  noteStyles(sourcesOf(tab), context);
  return { type: "plot", state: { plots: plot.traces.length > 0 ? [plot] : [] } };
}
