import { commonWarnings, ownFindings } from "../../season/headline.ts";
import type { EventTable, MatchOptions, MatchRow } from "../../season/matches.ts";
import { type CommandFile, examples } from "../command.ts";
import { type DecodeOptions, decodeRequestOf, withDecodeOptions } from "../decode-options.ts";
import { Progress, printable, printJson, printTable, warn } from "../output.ts";
import { findingLines, reportJson, unseenLines } from "../report-output.ts";
import { failOnFindings, type TeamOptions, teamOf, withTeamOptions } from "../team-options.ts";

interface MatchesOptions extends DecodeOptions, TeamOptions {
  json?: boolean;
  html?: string;
}

const COLUMNS = [
  ["restVolts", "rest V", 2],
  ["minVolts", "min V", 2],
  ["peakAmps", "peak A", 0],
  ["brownoutSeconds", "brownout s", 2],
  ["milliohms", "mOhm", 1],
] as const;

function cellsOf({ match, date, played, figures, standouts, findings }: MatchRow): string[] {
  const count = (severity: string): string =>
    String(findings.filter((finding) => finding.severity === severity).length);
  const figured = COLUMNS.map(([name, , decimals]) => {
    const mark = standouts.some(({ figure }) => figure === name) ? "*" : " ";
    return (figures[name]?.toFixed(decimals) ?? "-") + mark;
  });
  const name = played ? match : `${match} (not played)`;
  return [name, date?.slice(0, 16).replace("T", " ") ?? "", ...figured, count("error"), count("warning")];
}

function print(rows: MatchRow[]): void {
  printTable(
    ["match", "date (UTC)", ...COLUMNS.map(([, title]) => `${title} `), "errors", "warnings"],
    rows.map(cellsOf),
    2,
  );
  const common = commonWarnings(rows);
  for (const row of rows) {
    const { match, standouts } = row;
    const own = ownFindings(row.findings, common);
    printSection(match, [
      ...own.flatMap(findingLines),
      ...standouts.map(({ message }) => `  * ${message}`),
      ...unseenLines(row.played ? row.unseen : []),
    ]);
  }
  printSection(
    "In many matches",
    common.map(({ rule, matches, lastMatch, message }) => `  ${rule}, in ${matches}, last in ${lastMatch}: ${message}`),
  );
}

function printSection(title: string, lines: string[]): void {
  if (lines.length > 0) process.stdout.write(`\n${[title, ...lines].map(printable).join("\n")}\n`);
}

async function saveReport(path: string, table: EventTable, options: MatchOptions): Promise<void> {
  const [{ eventReport }, { OutputFile }] = await Promise.all([
    import("../../season/report/report.ts"),
    import("../../export/output/output-file.ts"),
  ]);
  const { html } = await eventReport(table, options);
  const file = new OutputFile(path, [...table.rows.flatMap(({ files }) => files), ...table.others]);
  file.buffer.text(html);
  await file.commit().finally(() => file.discard());
}

async function matches(given: string[], options: MatchesOptions): Promise<void> {
  const [{ MatchReader }, team] = await Promise.all([import("../../season/matches.ts"), teamOf(options)]);
  const progress = new Progress("Reading the matches");
  const reading = { ...team, decoding: decodeRequestOf(options), onProgress: progress.update };
  const table = await new MatchReader().read(given, reading).finally(() => progress.clear());
  if (options.html) await saveReport(options.html, table, reading).finally(() => progress.clear());
  const { rows, others, problems } = table;
  for (const problem of problems) warn(`warning: ${problem}`);
  if (others.length > 0)
    warn(`Left out, for naming no match: ${others.length} of the logs. \`pitscope check\` reads those too`);
  if (options.json) {
    printJson(
      rows.map((row) => {
        const { match, event, date, played, files, figures, standouts } = row;
        const channels = row.channels.map(({ path, name, amps }) => ({
          path,
          name,
          meanAmps: Number(amps.toFixed(2)),
        }));
        return { match, event, date, played, files, figures, ...reportJson(row), standouts, channels };
      }),
    );
  } else if (rows.length > 0) print(rows);
  failOnFindings(
    rows.flatMap(({ findings }) => findings),
    options,
  );
}

const register: CommandFile = (program) => {
  const command = program
    .command("matches")
    .description("one row for each match of an event: its battery, its currents, what went wrong and what stands out")
    .argument("<folder...>", "folders of Driver Station and robot logs; also logs and globs")
    .option("--json", "print JSON")
    .option("--html <file>", "also save a report, with plots, that opens in any browser")
    .addHelpText(
      "after",
      examples("pitscope matches logs", 'pitscope matches "C:\\Users\\Public\\Documents\\FRC\\Log Files" logs --json'),
    );
  withDecodeOptions(withTeamOptions(command)).action(matches);
};

export default register;
