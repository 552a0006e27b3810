import { basename } from "node:path";
import type { Leaf } from "../../decoders/contract.ts";
import { toHex } from "../../decoders/values.ts";
import type { LogStats } from "../../season/jobs/stats.ts";
import { type CommandFile, collect, examples } from "../command.ts";
import { type DecodeOptions, withDecodeOptions } from "../decode-options.ts";
import { withJoinOptions } from "../join-options.ts";
import { printJson, printTable, warn } from "../output.ts";
import { reportUnmatched } from "../unmatched.ts";
import { whenOption } from "../when-option.ts";

type Results = { log: string; result: LogStats }[];

const COLUMNS = ["count", "first", "last", "min", "max", "mean", "sum"] as const;

function cell(value: Leaf | null | undefined): string {
  if (typeof value === "number" && !Number.isInteger(value)) return String(Number(value.toPrecision(6)));
  const text = value instanceof Uint8Array ? toHex(value) : String(value ?? "");
  return text.length > 24 ? `${text.slice(0, 23)}…` : text;
}

function printForPeople(results: Results, isSeason: boolean): void {
  const byDate = results.toSorted((a, b) => (a.result.identity.date ?? "").localeCompare(b.result.identity.date ?? ""));
  const namesDiffer = new Set(results.map(({ log }) => basename(log))).size === results.length;
  const rows = byDate.flatMap(({ log, result: { identity, rows: own } }) => {
    const lead = [
      namesDiffer ? basename(log) : log,
      identity.date?.slice(0, 16).replace("T", " "),
      identity.event,
      identity.match,
    ];
    return own.map((row) => [
      row.path,
      ...(isSeason ? lead.map((text) => text ?? "") : []),
      ...COLUMNS.map((key) => cell(row[key])),
    ]);
  });
  // One signal's matches stand together, so that a trend shows.
  if (isSeason) rows.sort((a, b) => a[0].localeCompare(b[0], "en", { numeric: true }));
  const header = ["signal", ...(isSeason ? ["log", "date (UTC)", "event", "match"] : []), ...COLUMNS];
  printTable(header, rows, header.length - COLUMNS.length);
}

async function stats(
  given: string[],
  options: DecodeOptions & { signal: string[]; when?: string; hold?: boolean; json?: boolean },
): Promise<void> {
  const [{ findLogs }, { onLogs }, job] = await Promise.all([
    import("../../season/find-logs.ts"),
    import("../on-logs.ts"),
    import("../../season/jobs/stats.ts"),
  ]);
  const logs = findLogs(given);
  const results = await onLogs(
    job.default,
    logs,
    { patterns: options.signal, when: options.when, hold: options.hold },
    options,
  );

  for (const { log, result } of results) {
    for (const warning of result.warnings) warn(`warning: ${logs.length > 1 ? `${log}: ` : ""}${warning}`);
  }
  reportUnmatched(results);

  if (options.json)
    printJson(results.flatMap(({ log, result }) => result.rows.map((row) => ({ log, ...row, ...result.identity }))));
  else printForPeople(results, logs.length > 1);
}

const register: CommandFile = (program) => {
  const command = program
    .command("stats")
    .description("count, first, last, min, max, mean and sum of signals, in one log or a season of them")
    .argument("<log...>", "logs, folders of them, or globs")
    .requiredOption("--signal <path>", "a path, with * and **, or a formula; repeats", collect())
    .addOption(whenOption())
    .option("--hold", "with --when, also count each earlier value that still holds then")
    .option("--json", "print JSON, with every digit")
    .addHelpText(
      "after",
      examples(
        "pitscope stats match.wpilog --signal /Robot/Pose/translation/x",
        'pitscope stats match.wpilog --signal "/Drive/Modules/*/speed" --json',
        'pitscope stats match.wpilog --signal "={/Arm/Setpoint} - {/Arm/Angle}"',
        "pitscope stats logs --signal /Intake/Amps --when enabled",
      ),
    );
  withDecodeOptions(withJoinOptions(command)).action(stats);
};

export default register;
