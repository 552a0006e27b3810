import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { toDock } from "../../renderer/workspace/dock-format.ts";
import { parseWorkspace, workspaceText } from "../../renderer/workspace/document.ts";
import { groupsOf, reconciled } from "../../renderer/workspace/layout.ts";
import { parseTeamRules } from "../../src/analysis/checks/team-rules.ts";
import { FUNCTIONS, OPERATORS } from "../../src/analysis/formula/functions.ts";
import { FormulaError } from "../../src/analysis/formula/parser.ts";
import { AbsentError, signalsOf } from "../../src/analysis/query.ts";
import { alterationsOf, fuzzing, rewordingsOf, SLIP } from "../support/fuzz.ts";
import { growingLog } from "../support/recordings.ts";

function spoiledCopiesOf(name) {
  const text = readFileSync(new URL(`../fixtures/stored/${name}`, import.meta.url), "utf8");
  return fc.oneof(rewordingsOf(text), alterationsOf(JSON.parse(text)).map(JSON.stringify));
}

function parsedOrRefused(parse, text) {
  try {
    return parse(text);
  } catch (error) {
    expect([error.constructor, error.message]).toEqual([Error, expect.not.stringMatching(SLIP)]);
  }
}

it("workspaces", () => {
  const property = fc.property(spoiledCopiesOf("workspace.json"), (text) => {
    const parsed = parsedOrRefused(parseWorkspace, text);
    if (!parsed) return;
    const { panels, layout } = reconciled(parsed);
    const placed = groupsOf(layout).flatMap(({ tabs }) => tabs);
    expect(placed.sort()).toEqual(panels.map(({ id }) => id).sort());
    // JSON spells a size that is not finite as null.
    if (layout) expect(JSON.stringify(toDock(layout, 1000, 700, String))).not.toContain('"size":null');
    const saved = workspaceText({ ...parsed, layout });
    expect(JSON.parse(workspaceText(parseWorkspace(saved)))).toEqual(JSON.parse(saved));
  });
  fc.assert(property, fuzzing(400));
});

it("rules files", () => {
  const property = fc.property(spoiledCopiesOf("rules.json"), (text) => {
    const parsed = parsedOrRefused(parseTeamRules, text);
    if (parsed) expect(JSON.stringify(parseTeamRules(JSON.stringify(parsed)))).toBe(JSON.stringify(parsed));
  });
  fc.assert(property, fuzzing(500));
});

it("formulas", async () => {
  const { recording, put, schema, flush } = growingLog();
  schema("Arm", "enum{stowed=1,raised=2} int8 state");
  for (const [seconds, value] of [1, Number.NaN, -1e308, 0].entries()) {
    put("/x", "double", seconds, value);
    put("/wide", "int64", seconds + 0.5, 2n ** 62n);
    put("/text", "string", seconds, `line ${seconds}`);
    put("/arm", "struct:Arm", seconds, Uint8Array.of(seconds));
  }
  await flush();
  const names = [...FUNCTIONS.keys(), "integral", "derivative", "movingAverage", "contains"];
  const { formula } = fc.letrec((part) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(
        "{/x}",
        "{/wide}",
        "{/text}",
        "{/arm/state}",
        "{/arm}",
        "raised",
        "'a'",
        "time",
        "pi",
        "0",
        "-1",
        "1e308",
      ),
      fc
        .tuple(part("formula"), fc.constantFrom(...OPERATORS.keys()), part("formula"))
        .map((all) => `(${all.join(" ")})`),
      fc
        .tuple(fc.constantFrom(...names), fc.array(part("formula"), { maxLength: 3 }))
        .map(([name, all]) => `${name}(${all})`),
    ),
  }));
  const reworded = rewordingsOf(
    "{/arm/state} == raised && !contains({/text}, 'a') ? movingAverage({/x} ^ 2, .5) : 0x1f",
    ...names,
  );
  const property = fc.asyncProperty(fc.oneof(formula, reworded), async (text) => {
    const [result] = await signalsOf(recording, [`=${text}`]);
    if (result instanceof Error && !(result instanceof FormulaError || result instanceof AbsentError)) throw result;
    expect(result.message ?? "").not.toMatch(SLIP);
  });
  await fc.assert(property, fuzzing(400));
});
