// What a team has said once, for the commands that check logs: its own rules, its battery and its power channels.
import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import { rankOf, SEVERITIES, type Severity } from "../analysis/checks/rule.ts";
import { teamRobotPath } from "../analysis/roles/team-robot-path.ts";
import { messageOf } from "../decoders/errors.ts";
import type { Team } from "../season/jobs/check.ts";
import { collect } from "./command.ts";
import { warn } from "./output.ts";

export interface TeamOptions {
  rules?: string[];
  robot?: string;
  failOn?: Severity;
}

export const withTeamOptions = (command: Command): Command =>
  command
    .option("--rules <file>", "your team's own rules, as JSON; repeats", collect())
    .option(
      "--robot <file>",
      "your battery's path and power channels' names, as JSON; by default those given in the window",
    )
    .addOption(
      new Option("--fail-on <severity>", "exit with 1 when a finding is this serious or more").choices(SEVERITIES),
    );

export async function teamOf(options: TeamOptions): Promise<Team> {
  if (!options.rules && !options.robot && !existsSync(teamRobotPath())) return { rules: [] };
  const [{ MAX_RULES_BYTES, parseTeamRules }, { checkTeamRobot, storedTeamRobot }, { readTextFile }] =
    await Promise.all([
      import("../analysis/checks/team-rules.ts"),
      import("../analysis/roles/team-robot.ts"),
      import("../platform/text-file.ts"),
    ]);
  const read = <T>(what: string, path: string, parse: (text: string) => T): T => {
    const text = readTextFile(path, MAX_RULES_BYTES);
    try {
      return parse(text);
    } catch (error) {
      throw new Error(`Cannot use the ${what} in ${path}: ${messageOf(error)}`);
    }
  };
  const rules = (options.rules ?? []).flatMap((path) => read("rules", path, parseTeamRules).rules);
  if (options.robot)
    return { rules, robot: read("robot's names", options.robot, (text) => checkTeamRobot(JSON.parse(text))) };
  const stored = storedTeamRobot();
  const robot = stored.load();
  if (stored.problem) warn(`warning: ${stored.problem}`);
  return { rules, robot };
}

export function failOnFindings(findings: readonly { severity: Severity }[], { failOn }: TeamOptions): void {
  const { length } = findings.filter(({ severity }) => failOn && rankOf(severity) >= rankOf(failOn));
  if (length > 0) throw new Error(`${length} of the findings ${length > 1 ? "are" : "is"} at ${failOn} or above`);
}
