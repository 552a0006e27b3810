import { InvalidArgumentError, Option } from "commander";
import { conditionProblem } from "../analysis/conditions.ts";

export const whenOption = (): Option =>
  new Option(
    "--when <condition>",
    "only while enabled, disabled, autonomous, teleop or utility (also called test), or while a formula holds",
  ).argParser((text) => {
    const problem = conditionProblem(text);
    if (problem) throw new InvalidArgumentError(`${problem}.`);
    return text;
  });
