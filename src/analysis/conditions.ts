import type { TimeRange } from "../platform/spans.ts";
import { union } from "../platform/spans.ts";
import type { Recording } from "../recording/recording.ts";
import { isTrue } from "./formula/functions.ts";
import { asFormula, signalOf } from "./query.ts";
import { ROBOT_MODES, type RobotMode, robotModes, spansInMode } from "./robot-modes.ts";

export const MODE_NAMES: readonly string[] = ["enabled", ...ROBOT_MODES];

/** The spans in which a formula is true. Throws for one that cannot be worked out. */
export async function findSpans(recording: Recording, condition: string, workOut = signalOf): Promise<TimeRange[]> {
  const signal = await workOut(recording, asFormula(condition));
  if (signal.isText) throw new Error("A condition must be true or false, not text: compare it with == or contains");
  return signal.spansWhere(isTrue);
}

const asModeName = (text: string): string => text.toLowerCase().replace(/^auto$/, "autonomous");

export function conditionProblem(modeOrCondition: string): string | undefined {
  if (modeOrCondition.includes("{") || MODE_NAMES.includes(asModeName(modeOrCondition))) return undefined;
  return `"${modeOrCondition}" is neither a formula nor one of the modes: ${MODE_NAMES.join(", ")}`;
}

/** The spans of a robot mode (`enabled`, `autonomous`, …) or of a formula. The last may end at infinity. */
export async function spansWhen(
  recording: Recording,
  modeOrCondition: string,
  workOut = signalOf,
): Promise<TimeRange[]> {
  const problem = conditionProblem(modeOrCondition);
  if (problem) throw new Error(problem);
  const name = asModeName(modeOrCondition);
  if (!MODE_NAMES.includes(name)) {
    // A moment, in which a sample was at once replaced, still takes in what is stamped then.
    const spans = await findSpans(recording, modeOrCondition, workOut);
    return union(spans.map(({ fromUs, toUs }) => ({ fromUs, toUs: Math.max(toUs, fromUs + 1) })));
  }
  const modes = await robotModes(recording);
  if (modes.length === 0) throw new Error("The source does not say what mode the robot was in");
  return spansInMode(modes, name as RobotMode | "enabled");
}
