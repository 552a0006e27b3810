// One match in a report: its figures, its battery and current, and each finding with its evidence.
import { asNumbers } from "../../analysis/as-numbers.ts";
import { Evidence } from "../../analysis/checks/evidence.ts";
import { type Finding, type PitReport, reportOn } from "../../analysis/checks/pit-check.ts";
import { signalsOf } from "../../analysis/query.ts";
import { wholeCurrentOf } from "../../analysis/roles/whole-current.ts";
import type { TimeRange } from "../../platform/spans.ts";
import type { Recording } from "../../recording/recording.ts";
import { FIGURE_COLUMNS } from "../figures.ts";
import { type CommonWarning, ownFindings } from "../headline.ts";
import type { Team } from "../jobs/check.ts";
import { type Html, html } from "./html.ts";
import { type Line, plot, seconds } from "./plot.ts";

const MOST_LINES = 6;
const MOST_PLOTTED_FINDINGS = 8;
const MOST_UNSEEN_SPANS = 5;
const MARGIN_US = 5e6;

export interface SectionOptions extends Team {
  /** These warnings get no plot. */
  common?: readonly CommonWarning[];
}

const around = ({ fromUs, toUs }: TimeRange, within: TimeRange): TimeRange => ({
  fromUs: Math.max(fromUs - MARGIN_US, within.fromUs),
  toUs: Math.min(toUs + MARGIN_US, within.toUs),
});

/** One plot for each unit, so that no scale hides another. */
async function plotsOf({ recording, time }: Evidence, names: Map<string, string>, range: TimeRange): Promise<Html[]> {
  const signals = await signalsOf(recording, [...names.keys()]);
  const byUnit = new Map<string, Line[]>();
  for (const [i, name] of [...names.values()].entries()) {
    const found = signals[i];
    const signal = found instanceof Error ? undefined : asNumbers(found);
    if (!signal || signal.isText) continue;
    const { unit, kind } = signal.facts;
    const key = unit ?? (kind === "boolean" ? kind : name);
    byUnit.set(key, [...(byUnit.get(key) ?? []), { name: unit ? `${name} (${unit})` : name, signal }]);
  }
  return [...byUnit.values()].flatMap((lines) => plot(lines, range, time.modes) ?? []);
}

async function findingOf(evidence: Evidence, finding: Finding, isPlotted: boolean): Promise<Html> {
  const { rule, severity, message, advice, occurrences } = finding;
  const channels = await evidence.roles.paths("powerChannel");
  const nameOf = (path: string): string => (channels.includes(path) ? evidence.roles.channelName(path) : path);
  const names = new Map(finding.evidence.slice(0, isPlotted ? MOST_LINES : 0).map((path) => [path, nameOf(path)]));
  return html`<li class="${severity}"><h3><b>${severity}</b> ${rule} <time>${seconds(occurrences[0].fromUs)}</time></h3>
<p>${message}</p><p class="muted">${advice}</p>
${await plotsOf(evidence, names, around(occurrences[0], evidence.range))}</li>`;
}

function coverage({ passed, unchecked, unseen }: PitReport): Html {
  const rulesByTimes = new Map<string, string[]>();
  for (const { rule, spans } of unseen) {
    const first = spans.slice(0, MOST_UNSEEN_SPANS).map((span) => `${seconds(span.fromUs)} to ${seconds(span.toUs)}`);
    const times = first.join(", ") + (spans.length > first.length ? ` and ${spans.length - first.length} more` : "");
    rulesByTimes.set(times, [...(rulesByTimes.get(times) ?? []), rule]);
  }
  return html`${unchecked.length > 0 && html`<p><b>Not checked, for lack of data:</b> ${unchecked.map(({ rule }) => rule).join(", ")}</p>`}
${[...rulesByTimes].map(([times, rules]) => html`<p><b>Not checked from ${times}:</b> ${rules.join(", ")}</p>`)}
${passed.length > 0 && html`<p class="muted">Nothing found by: ${passed.join(", ")}</p>`}`;
}

export async function matchSection(recording: Recording, { rules, robot, common = [] }: SectionOptions): Promise<Html> {
  const evidence = await Evidence.of(recording, robot);
  const { figures } = await evidence.power.figures();
  const report = await reportOn(evidence, rules);
  const [[battery], current] = [await evidence.roles.paths("battery"), await wholeCurrentOf(evidence.roles)];
  const names = new Map<string, string>();
  if (battery) names.set(battery, "Battery");
  if (current) names.set(current, current.startsWith("=") ? "Sum of the power channels (A)" : "Total current");
  const plotted = ownFindings(report.findings, common).slice(0, MOST_PLOTTED_FINDINGS);
  const findings: Html[] = [];
  for (const finding of report.findings) findings.push(await findingOf(evidence, finding, plotted.includes(finding)));
  const known = FIGURE_COLUMNS.filter(({ figure }) => figures[figure] !== null);
  return html`<dl>${known.map(({ figure, title, unit, decimals }) => html`<div><dt>${title}</dt><dd>${figures[figure]?.toFixed(decimals)} ${unit}</dd></div>`)}</dl>
${await plotsOf(evidence, names, around(evidence.time.span ?? evidence.range, evidence.range))}
${findings.length > 0 ? html`<ul class="findings">${findings}</ul>` : html`<p>No findings.</p>`}
${coverage(report)}`;
}
