// A match or an event as one HTML file, which has no script and fetches nothing.
import { basename } from "node:path";
import { Evidence } from "../../analysis/checks/evidence.ts";
import { logIdentity, matchInfo } from "../../analysis/match-info.ts";
import type { Recording } from "../../recording/recording.ts";
import { FIGURE_COLUMNS } from "../figures.ts";
import { commonWarnings, worstOfEachMatch } from "../headline.ts";
import type { Team } from "../jobs/check.ts";
import reportJob from "../jobs/report.ts";
import type { EventTable, MatchOptions, MatchRow } from "../matches.ts";
import type { JoinedLog } from "../open-logs.ts";
import { type Outcome, workOnLogs } from "../season.ts";
import { type Html, html } from "./html.ts";
import { matchSection } from "./match-section.ts";
import { trend } from "./plot.ts";
import { STYLE } from "./style.ts";

export interface Report {
  title: string;
  html: string;
}

type Join = Pick<JoinedLog, "path" | "offsetUs" | "how">;

const origin = (date: string | undefined, files: readonly string[], joins: readonly Join[]): Html =>
  html`<p class="muted">${date ? `${date.slice(0, 16).replace("T", " ")} UTC. ` : ""}From ${files.map((file) => basename(file)).join(", ")}</p>
${joins.map(({ path, offsetUs, how }) => html`<p class="muted">${basename(path)} is joined at ${(offsetUs / 1e6).toFixed(3)} s, ${how}</p>`)}`;

/** What kept a robot from playing is worth a section too. */
const hasSection = ({ played, findings }: MatchRow): boolean =>
  played || findings.some(({ severity }) => severity !== "info");

const page = (title: string, body: Html): Report => ({
  title,
  html: html`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="generator" content="Pitscope"><title>${title}</title><style>${{ markup: STYLE }}</style>
<h1>${title}</h1>
${body}
<p class="muted">Made by Pitscope. Times are on each log's own clock. Amber is autonomous, and blue is teleop.</p></html>
`.markup,
});

export async function matchReport(
  recording: Recording,
  name: string,
  joins: readonly Join[],
  team: Team,
): Promise<Report> {
  const files = [name, ...joins.map(({ path }) => path)];
  const { date, event, match } = await logIdentity(recording);
  const title = match ? [event, match].filter(Boolean).join(" ") : files[0];
  const [{ wallClockUs }, { time }] = [await matchInfo(recording), await Evidence.of(recording, team.robot)];
  const played = time.span && wallClockUs !== undefined && new Date((wallClockUs + time.span.fromUs) / 1000);
  return page(
    title,
    html`${origin(played ? played.toISOString() : date, files, joins)}${await matchSection(recording, team)}`,
  );
}

function table(rows: readonly MatchRow[]): Html {
  const isOdd = ({ standouts }: MatchRow, name: string): boolean => standouts.some(({ figure }) => figure === name);
  const count = ({ findings }: MatchRow, wanted: string) =>
    findings.filter(({ severity }) => severity === wanted).length;
  const played = rows.filter((row) => row.played);
  const heads = FIGURE_COLUMNS.map(({ figure, title, unit }) => {
    const [values, odd] = [played.map(({ figures }) => figures[figure]), played.map((row) => isOdd(row, figure))];
    return html`<th>${title}<br>${unit}${trend(values, odd)}</th>`;
  });
  const lines = rows.map((row, i) => {
    const cells = FIGURE_COLUMNS.map(
      ({ figure, decimals }) =>
        html`<td class="${isOdd(row, figure) && "odd"}">${row.figures[figure]?.toFixed(decimals) ?? "–"}</td>`,
    );
    const title = row.played ? row.match : `${row.match} (not played)`;
    const name = hasSection(row) ? html`<a href="#match-${i}">${title}</a>` : title;
    return html`<tr><td>${name}</td><td class="${count(row, "error") > 0 && "odd"}">${count(row, "error")}</td>${cells}<td>${count(row, "warning")}</td></tr>\n`;
  });
  return html`<div class="wide"><table><tr><th>Match</th><th>Errors</th>${heads}<th>Warnings</th></tr>\n${lines}</table></div>`;
}

function section(row: MatchRow, index: number, outcome: Outcome<Html>): Html {
  const apart = row.findings.filter(({ log }) => log !== undefined);
  return html`<h2 id="match-${index}">${row.match}</h2>
${origin(row.date, row.files, "result" in outcome ? outcome.joined : [])}
${row.standouts.map(({ message }) => html`<p><span class="odd">Stands out:</span> ${message}</p>`)}
${apart.map(({ severity, message, log = "" }) => html`<p class="${severity}"><b>${severity}</b> in ${basename(log)}: ${message}</p>`)}
${"result" in outcome ? outcome.result : html`<p class="error"><b>Could not be read:</b> ${outcome.error}</p>`}`;
}

export async function eventReport({ rows, problems }: EventTable, options: MatchOptions): Promise<Report> {
  const { rules, robot, decoding = {}, onProgress } = options;
  const common = commonWarnings(rows);
  const told = rows.filter(hasSection);
  const params = { rules, robot, common };
  const opens = told.map(({ open }) => open);
  const outcomes = await workOnLogs(reportJob, opens, params, decoding, onProgress);
  const troubled = worstOfEachMatch(rows).map(
    ({ row, finding }) =>
      html`<li class="error"><a href="#match-${rows.indexOf(row)}">${row.match}</a>: ${finding.message}</li>`,
  );
  const events = [...new Set(rows.flatMap(({ event }) => event ?? []))];
  return page(
    events.length > 0 ? `Matches at ${events.join(", ")}` : "Matches",
    html`<ul class="findings">${troubled}</ul>${table(rows)}
${common.map(({ matches, lastMatch, message }) => html`<p class="warning"><b>In ${matches} matches</b>, last in ${lastMatch}: ${message}</p>`)}
${problems.map((problem) => html`<p class="warning"><b>Problem:</b> ${problem}</p>`)}
${told.map((row, i) => section(row, rows.indexOf(row), outcomes[i]))}`,
  );
}
