import { checkTeamRules, type TeamRules } from "../analysis/checks/team-rules.ts";
import { storedTeamRobot, type TeamRobot } from "../analysis/roles/team-robot.ts";
import { dataPath } from "../platform/data-folder.ts";
import { StoredJson } from "../platform/stored-json.ts";
import type { Team } from "../season/jobs/check.ts";

/** What the team has said once: its own rules, its battery and its power channels. */
export class StoredTeam {
  readonly #rules = new StoredJson(dataPath("rules.json"), checkTeamRules);
  readonly #robot = storedTeamRobot();
  /** A new object after each change. */
  said: Required<Team> = {
    rules: this.#rules.load()?.rules ?? [],
    robot: this.#robot.load() ?? { version: 1, channels: {} },
  };

  /** Why what is stored could not be used. */
  get problem(): string | undefined {
    return this.#rules.problem ?? this.#robot.problem;
  }

  setRules(rules: TeamRules): void {
    this.#rules.save(rules);
    this.said = { ...this.said, rules: rules.rules };
  }

  setRobot(robot: TeamRobot): void {
    this.#robot.save(robot);
    this.said = { ...this.said, robot };
  }
}
