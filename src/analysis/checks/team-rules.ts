// A team's own rules: formulas, from a JSON file.
import { z } from "zod";
import { FormulaError, parseFormula } from "../formula/parser.ts";
import { SEVERITIES } from "./rule.ts";

export const MAX_RULES_BYTES = 1 << 20;

const rulesFile = z.strictObject({
  version: z.literal(1).default(1),
  rules: z.array(
    z.strictObject({
      name: z.string().trim().min(1),
      when: z.string().trim(),
      for: z.number().min(0).default(0),
      severity: z.enum(SEVERITIES).default("warning"),
      message: z.string().optional(),
    }),
  ),
});

export type TeamRules = z.infer<typeof rulesFile>;

/** Throws what is wrong, and in which rule. */
export function checkTeamRules(json: unknown): TeamRules {
  const parsed = rulesFile.safeParse(json);
  if (!parsed.success)
    throw new Error(
      z
        .prettifyError(parsed.error)
        .replace(/✖ /g, "")
        .replace(/\n\s+→/g, ""),
    );
  for (const { name, when } of parsed.data.rules) {
    try {
      parseFormula(when);
    } catch (error) {
      throw error instanceof FormulaError ? new Error(`in the rule "${name}": ${error.message}`) : error;
    }
  }
  return parsed.data;
}

export function parseTeamRules(text: string): TeamRules {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position === undefined ? "" : `, at line ${text.slice(0, Number(position)).split("\n").length}`;
    throw new Error(`it is not valid JSON${line}: ${message}`);
  }
  return checkTeamRules(json);
}
