import type { MatchRow } from "../../season/matches.ts";
import { type CommandFile, examples } from "../command.ts";
import { type DecodeOptions, decodeRequestOf, withDecodeOptions } from "../decode-options.ts";
import { Progress, printable, printJson, printTable, warn } from "../output.ts";
import { findingLines, reportJson } from "../report-output.ts";
import { failOnFindings, type TeamOptions, teamOf, withTeamOptions } from "../team-options.ts";

interface MatchesOptions extends DecodeOptions, TeamOptions {
  json?: boolean;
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
  const played = rows.filter((row) => row.played);
  const warningsOf = (rule: string) =>
    played.flatMap(({ findings }) => findings.find((one) => one.rule === rule && one.severity === "warning") ?? []);
  // What most matches have is told once, so that it does not bury what only one has.
  const rules = new Set(played.flatMap(({ findings }) => findings.map(({ rule }) => rule)));
  const common = [...rules].filter((rule) => 2 * warningsOf(rule).length > Math.max(2, played.length));
  for (const { match, findings, standouts } of played) {
    const own = findings.filter(
      ({ severity, rule }) => severity === "error" || (severity === "warning" && !common.includes(rule)),
    );
    printSection(match, [...own.flatMap(findingLines), ...standouts.map(({ message }) => `  * ${message}`)]);
  }
  printSection(
    "In most matches",
    common.map((rule) => `  ${rule}, in ${warningsOf(rule).length}. The last: ${warningsOf(rule).at(-1)?.message}`),
  );
}

function printSection(title: string, lines: string[]): void {
  if (lines.length > 0) process.stdout.write(`\n${[title, ...lines].map(printable).join("\n")}\n`);
}

async function matches(given: string[], options: MatchesOptions): Promise<void> {
  const [{ MatchReader }, team] = await Promise.all([import("../../season/matches.ts"), teamOf(options)]);
  const progress = new Progress("Reading the matches");
  const { rows, others, problems } = await new MatchReader()
    .read(given, { ...team, decoding: decodeRequestOf(options), onProgress: progress.update })
    .finally(() => progress.clear());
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
    .addHelpText(
      "after",
      examples("pitscope matches logs", 'pitscope matches "C:\\Users\\Public\\Documents\\FRC\\Log Files" logs --json'),
    );
  withDecodeOptions(withTeamOptions(command)).action(matches);
};

export default register;
