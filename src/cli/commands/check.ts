import { Option } from "commander";
import { rankOf, SEVERITIES, type Severity } from "../../analysis/checks/rule.ts";
import type { TeamRules } from "../../analysis/checks/team-rules.ts";
import { messageOf } from "../../decoders/errors.ts";
import type { LogReport } from "../../season/jobs/check.ts";
import { type CommandFile, collect, examples } from "../command.ts";
import { type DecodeOptions, withDecodeOptions } from "../decode-options.ts";
import { withJoinOptions } from "../join-options.ts";
import { printable, printJson, warn } from "../output.ts";

interface CheckOptions extends DecodeOptions {
  rules?: string[];
  failOn?: Severity;
  json?: boolean;
}

async function readRules(path: string): Promise<TeamRules["rules"]> {
  const { MAX_RULES_BYTES, parseTeamRules } = await import("../../analysis/checks/team-rules.ts");
  const text = (await import("../../platform/text-file.ts")).readTextFile(path, MAX_RULES_BYTES);
  try {
    return parseTeamRules(text).rules;
  } catch (error) {
    throw new Error(`Cannot use the rules in ${path}: ${messageOf(error)}`);
  }
}

function describe(log: string, { identity, findings, unchecked, unseen, passed }: LogReport): string {
  const lines = [
    [log, identity.date?.slice(0, 16).replace("T", " ").concat(" UTC"), identity.event, identity.match]
      .filter(Boolean)
      .join("  "),
  ];
  for (const { severity, occurrences, rule, message } of findings) {
    lines.push(
      `  ${severity.padEnd(7)} ${(occurrences[0].fromUs / 1e6).toFixed(2).padStart(8)} s  ${rule}: ${message}`,
    );
  }
  if (passed.length > 0) lines.push(`  Nothing found by: ${passed.join(", ")}`);
  if (unchecked.length > 0)
    lines.push(`  NOT CHECKED, for lack of data: ${unchecked.map(({ rule }) => rule).join(", ")}`);
  const rulesByTimes = new Map<string, string[]>();
  for (const { rule, spans } of unseen) {
    const times = spans
      .slice(0, 5)
      .map(({ fromUs, toUs }) => `from ${(fromUs / 1e6).toFixed(2)} s to ${(toUs / 1e6).toFixed(2)} s`);
    const text = times.join(", ") + (spans.length > 5 ? ` and ${spans.length - 5} more times` : "");
    rulesByTimes.set(text, [...(rulesByTimes.get(text) ?? []), rule]);
  }
  for (const [times, rules] of rulesByTimes) lines.push(`  NOT CHECKED ${times}: ${rules.join(", ")}`);
  return `${lines.map(printable).join("\n")}\n`;
}

async function check(given: string[], options: CheckOptions): Promise<void> {
  const [{ findLogs }, { onLogs }, job] = await Promise.all([
    import("../../season/find-logs.ts"),
    import("../on-logs.ts"),
    import("../../season/jobs/check.ts"),
  ]);
  const rules = (await Promise.all((options.rules ?? []).map(readRules))).flat();
  const results = await onLogs(job.default, findLogs(given), rules, options);
  for (const problem of new Set(results.flatMap(({ result }) => result.problems))) warn(`warning: ${problem}`);
  if (options.json) {
    printJson(
      results.map(({ log, result }) => ({
        log,
        findings: result.findings.map(({ occurrences: _, ...finding }) => finding),
        unchecked: result.unchecked.map(({ rule }) => rule),
        unseen: result.unseen.flatMap(({ rule, spans }) => spans.map((span) => ({ rule, ...span }))),
        ...result.identity,
      })),
    );
  } else {
    process.stdout.write(results.map(({ log, result }) => describe(log, result)).join("\n"));
  }
  const { failOn } = options;
  const failing = results
    .flatMap(({ result }) => result.findings)
    .filter(({ severity }) => failOn && rankOf(severity) >= rankOf(failOn));
  if (failing.length > 0)
    throw new Error(`${failing.length} of the findings ${failing.length > 1 ? "are" : "is"} at ${failOn} or above`);
}

const register: CommandFile = (program) => {
  const command = program
    .command("check")
    .description("say what went wrong: brownouts, overruns, CAN errors, lost contact, exceptions and more")
    .argument("<log...>", "logs, folders of them, or globs")
    .option("--rules <file>", "your team's own rules, as JSON; repeats", collect())
    .addOption(
      new Option("--fail-on <severity>", "exit with 1 when a finding is this serious or more").choices(SEVERITIES),
    )
    .option("--json", "print JSON")
    .addHelpText(
      "after",
      examples("pitscope check match.wpilog", "pitscope check logs --rules rules.json --fail-on error"),
    );
  withDecodeOptions(withJoinOptions(command)).action(check);
};

export default register;
