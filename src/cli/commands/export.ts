import { basename } from "node:path";
import { type Command, Option } from "commander";
import { countOf } from "../../decoders/reading/payload-reader.ts";
import type { ExportResult } from "../../export/export.ts";
import {
  EXPORT_FORMATS,
  type ExportFormat,
  type ExportRequest,
  formatOfFile,
  requestProblem,
} from "../../export/request.ts";
import { type CommandFile, collect, examples, interrupted, parseNumber } from "../command.ts";
import { type DecodeOptions, withDecodeOptions } from "../decode-options.ts";
import type { JoinOptions } from "../join-options.ts";
import { withJoinOptions } from "../join-options.ts";
import { Progress, printable, warn } from "../output.ts";
import { reportUnmatched } from "../unmatched.ts";
import { whenOption } from "../when-option.ts";

interface Options
  extends DecodeOptions,
    JoinOptions,
    Pick<ExportRequest, "when" | "layout" | "hold" | "enumNames" | "verbatim" | "plain"> {
  out: string;
  format?: ExportFormat;
  signal?: string[];
  from?: number;
  to?: number;
  period?: number;
}

const UNITS = { csv: "row", parquet: "row", jsonl: "line", mcap: "message", wpilog: "record" };

function requestOf(options: Options, isSeason: boolean, command: Command): ExportRequest {
  const { out, signal, from, to, period, when, hold, enumNames, verbatim, plain } = options;
  if (out === "-") command.error("error: --out must name a file; an export cannot go to stdout");
  const byName = formatOfFile(out);
  const format = options.format ?? (isSeason && !/\.(csv|jsonl|wpilog|mcap)[\\/]*$/i.test(out) ? "parquet" : byName);
  if (!format) {
    const known = EXPORT_FORMATS.map((name) => `.${name}`).join(", ");
    command.error(`error: the name ${printable(out)} tells no format. End it in one of ${known}, or give --format`);
  }
  const [fromUs, toUs] = [from, to].map((seconds) => seconds && Math.round(seconds * 1e6));
  // Logs differ in their signals, and the parts of a data set must not differ in their columns.
  const layout = options.layout ?? (isSeason && format === "parquet" ? "long" : undefined);
  const periodUs = period && period * 1e6;
  const request = { format, signals: signal, fromUs, toUs, when, layout, hold, periodUs, enumNames, verbatim, plain };
  const problem = requestProblem(request);
  if (problem) command.error(`error: ${problem}`);
  return request;
}

/** Whatever is still reading or writing, on this thread or another, must not hold up the end. */
function endCancelled(): never {
  warn("pitscope: The export was cancelled, and nothing was written");
  process.exit(1);
}

function report(results: ExportResult[], { format }: ExportRequest, where: string): void {
  const [count, bytes] = (["count", "bytes"] as const).map((key) => results.reduce((sum, one) => sum + one[key], 0));
  const size = bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
  process.stdout.write(`Wrote ${countOf(count, UNITS[format])} (${size}) ${printable(where)}\n`);
}

async function exportLog(log: string, request: ExportRequest, options: Options): Promise<void> {
  const [{ withLog }, { exportRecording }, { filesOfLog }] = await Promise.all([
    import("../on-logs.ts"),
    import("../../export/export.ts"),
    import("../../formats/log-files.ts"),
  ]);
  const cancel = new AbortController();
  let isWriting = false;
  void interrupted().then(() => (isWriting ? cancel.abort() : endCancelled()));
  const result = await withLog(log, options, async (recording) => {
    const progress = new Progress(`Writing ${basename(options.out)}`);
    const how = {
      sources: [log, ...(options.with ?? [])].flatMap(filesOfLog),
      signal: cancel.signal,
      onProgress: progress.update,
    };
    isWriting = true;
    try {
      return await exportRecording(recording, request, options.out, how).finally(() => progress.clear());
    } catch (error) {
      throw cancel.signal.aborted ? endCancelled() : error;
    }
  });
  for (const warning of result.warnings) warn(`warning: ${warning}`);
  report([result], request, `to ${options.out}`);
}

async function exportSeason(logs: string[], request: ExportRequest, options: Options): Promise<void> {
  const [{ onLogs }, { OutputFolder }, job] = await Promise.all([
    import("../on-logs.ts"),
    import("../../export/output/output-folder.ts"),
    import("../../season/jobs/export.ts"),
  ]);
  const stop = interrupted();
  const folder = new OutputFolder(options.out, logs, request.format);
  void stop.then(() => {
    folder.close();
    endCancelled();
  });
  try {
    const done = await onLogs(job.default, logs, { request, paths: folder.staged }, options);
    if (done.length === 0) throw new Error("No log could be exported");
    reportUnmatched(done);
    folder.commit(done.map(({ log }) => log));
    for (const { log, result } of done) {
      for (const warning of result.warnings) warn(`warning: ${log}: ${warning}`);
    }
    const results = done.map(({ result }) => result);
    report(results, request, `of ${countOf(done.length, "log")} to the folder ${options.out}`);
  } finally {
    folder.close();
  }
}

async function exportLogs(given: string[], options: Options, command: Command): Promise<void> {
  const { findLogs, isLogSet } = await import("../../season/find-logs.ts");
  const isSeason = given.length > 1 || isLogSet(given[0]);
  const request = requestOf(options, isSeason, command);
  await (isSeason ? exportSeason(findLogs(given), request, options) : exportLog(given[0], request, options));
}

const register: CommandFile = (program) => {
  const command = program
    .command("export")
    .description("write signals as CSV, JSON Lines, .wpilog, Parquet or MCAP; a folder of logs as one data set")
    .argument("<log...>", "a log; or logs, folders of them or globs, which go into a folder")
    .requiredOption("--out <file>", "what to write; its extension gives the format")
    .addOption(new Option("--format <format>", "the format, whatever the extension").choices(EXPORT_FORMATS))
    .option("--signal <path>", "a path, with * and **, or a formula; repeats; by default, everything", collect())
    .option("--from <seconds>", "leave out what is earlier, in the log's own time", parseNumber)
    .option("--to <seconds>", "leave out what is later", parseNumber)
    .addOption(whenOption())
    .option("--plain", "a .wpilog with a plain entry for each signal and struct member, as SysId needs")
    .optionsGroup("Tables (CSV and Parquet):")
    .addOption(
      new Option("--layout <layout>", "a column for each signal, or a row for each value").choices(["wide", "long"]),
    )
    .option("--hold", "repeat each signal's latest value; in a .wpilog, keep the values that hold at the start")
    .option("--period <seconds>", "rows of held values at this spacing", parseNumber)
    .option("--enum-names", "write an enum's name, not its number; also in JSON Lines")
    .option("--verbatim", "CSV for scripts alone: no byte order mark, and no ' before text such as =1+1")
    .addHelpText(
      "after",
      examples(
        "pitscope export match.wpilog --out match.csv",
        'pitscope export match.wpilog --out drive.csv --signal "/Drive/**" --when autonomous --period 0.02',
        'pitscope export match.wpilog --out error.jsonl --signal "={/Arm/Setpoint} - {/Arm/Angle}"',
        "pitscope export match.wpilog --out sysid.wpilog --plain --signal /Arm --from 120 --to 180",
        "pitscope export match.wpilog --out match.mcap",
        "pitscope export logs --out season.parquet",
      ),
    );
  withDecodeOptions(withJoinOptions(command)).action(exportLogs);
};

export default register;
