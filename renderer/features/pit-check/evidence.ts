// Shows what a finding rests on, at the time when it happened.
import { signal } from "@preact/signals";
import type { TimeRange } from "../../../src/server/protocol/index.ts";
import type { PitFinding } from "../../../src/server/protocol/pit-check.ts";
import type {} from "../../../src/server/protocol/roles.ts";
import {
  activeSourceId,
  ownConsoles,
  type Plot,
  type PlotPanelState,
  request,
  reveal,
  showInConsole,
  showPanel,
  withTraces,
} from "../../api.ts";
import { isOverviewShown, overviewConsole, overviewPlots } from "./overview-state.ts";

/** Of a struct, such as the channel that stands witness to a gap, a few members show enough. */
const MOST_TRACES = 4;

/** The finding that was last shown. */
export const shownKey = signal<string>();

export const inTimeOrder = ({ occurrences }: PitFinding): TimeRange[] =>
  occurrences.toSorted((a, b) => a.fromUs - b.fromUs);

/** A key for each finding, which stays the same while a live one gains repeats and its message changes. */
export function keysOf(findings: PitFinding[]): string[] {
  const starts = findings.map((finding) =>
    JSON.stringify([finding.rule, finding.path, inTimeOrder(finding)[0].fromUs]),
  );
  return starts.map((start, index) => start + starts.slice(0, index).filter((other) => other === start).length);
}

let lastEvidence: string | undefined;
const pathsOf = ({ traces }: Plot): string => JSON.stringify(traces.map(({ path }) => path));
const shownIn = (plots: Plot[]): string[] =>
  plots.flatMap(({ traces }) => traces.filter(({ hidden }) => !hidden).map(({ path }) => path));

/** The plot of the last finding makes way, unless the user has added to it, so plots do not pile up. */
function withEvidence(state: PlotPanelState, paths: string[], labels: Record<string, string>): PlotPanelState {
  if (paths.every((path) => shownIn(state.plots).includes(path))) return state;
  const plots = state.plots.filter((plot) => pathsOf(plot) !== lastEvidence);
  const added = paths.filter((path) => !shownIn(plots).includes(path));
  lastEvidence = JSON.stringify(added);
  return withTraces(
    { plots },
    Infinity,
    added.map((path) => (labels[path] ? { path, name: labels[path] } : { path })),
  );
}

export async function showEvidence(key: string, finding: PitFinding, when: TimeRange): Promise<void> {
  shownKey.value = key;
  reveal(when);
  const source = activeSourceId.value;
  if (source === undefined) return;
  const leaves = finding.evidence.map((path) => {
    // An alert may be at any place in its group's list.
    const pattern = path.replace(/(?<=errors|warnings)\/0$/, "");
    return request("expand", { source, pattern, limit: MOST_TRACES });
  });
  const paths = (await Promise.all(leaves)).flat();
  const { labels } = paths.length > 1 ? await request("roles", { source }) : { labels: {} };
  if (shownKey.value !== key) return;
  // Other text, such as an alert or a state, lasts for a while, which a band shows best.
  const printed = paths.filter((path) => ownConsoles.value.includes(path));
  const plotted = paths.filter((path) => !printed.includes(path));
  if (isOverviewShown.value) {
    overviewConsole.value = printed.length > 0 ? { paths: [] } : undefined;
    overviewPlots.value = withEvidence(overviewPlots.value, plotted, labels);
    return;
  }
  if (printed.length > 0) showInConsole(printed);
  if (plotted.length > 0) showPanel<PlotPanelState>("plot", (state) => withEvidence(state, plotted, labels));
}
