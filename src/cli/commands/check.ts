import type { LogReport } from "../../season/jobs/check.ts";
import { type CommandFile, examples } from "../command.ts";
import { type DecodeOptions, withDecodeOptions } from "../decode-options.ts";
import { withJoinOptions } from "../join-options.ts";
import { printable, printJson, warn } from "../output.ts";

import { findingLines, reportJson, unseenLines } from "../report-output.ts";
import { failOnFindings, type TeamOptions, teamOf, withTeamOptions } from "../team-options.ts";

interface CheckOptions extends DecodeOptions, TeamOptions {
  json?: boolean;
}

function describe(log: string, { identity, findings, unchecked, unseen, passed }: LogReport): string {
  const lines = [
    [log, identity.date?.slice(0, 16).replace("T", " ").concat(" UTC"), identity.event, identity.match]
      .filter(Boolean)
      .join("  "),
  ];
  lines.push(...findings.flatMap(findingLines));
  if (passed.length > 0) lines.push(`  Nothing found by: ${passed.join(", ")}`);
  if (unchecked.length > 0)
    lines.push(`  NOT CHECKED, for lack of data: ${unchecked.map(({ rule }) => rule).join(", ")}`);
  lines.push(...unseenLines(unseen));
  return `${lines.map(printable).join("\n")}\n`;
}

async function check(given: string[], options: CheckOptions): Promise<void> {
  const [{ findLogs }, { onLogs }, job] = await Promise.all([
    import("../../season/find-logs.ts"),
    import("../on-logs.ts"),
    import("../../season/jobs/check.ts"),
  ]);
  const results = await onLogs(job.default, findLogs(given), await teamOf(options), options);
  for (const problem of new Set(results.flatMap(({ result }) => result.problems))) warn(`warning: ${problem}`);
  if (options.json) {
    printJson(
      results.map(({ log, result }) => ({
        log,
        ...reportJson(result),
        ...result.identity,
      })),
    );
  } else {
    process.stdout.write(results.map(({ log, result }) => describe(log, result)).join("\n"));
  }
  failOnFindings(
    results.flatMap(({ result }) => result.findings),
    options,
  );
}

const register: CommandFile = (program) => {
  const command = program
    .command("check")
    .description("say what went wrong: brownouts, overruns, CAN errors, lost contact, exceptions and more")
    .argument("<log...>", "logs, folders of them, or globs")
    .option("--json", "print JSON")
    .addHelpText(
      "after",
      examples("pitscope check match.wpilog", "pitscope check logs --rules rules.json --fail-on error"),
    );
  withDecodeOptions(withJoinOptions(withTeamOptions(command))).action(check);
};

export default register;
