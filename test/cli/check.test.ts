import { expect, it } from "vitest";
import { matchLog } from "../browser/logs.ts";
import { pitscope, pitscopeJson } from "../support/command.ts";
import { scratchFile } from "../support/scratch.ts";

it("prints findings and unchecked rules, and exits with 0 whatever it finds", () => {
  const log = matchLog();
  const [report] = pitscopeJson("check", log);
  expect(report).toMatchObject({ log, event: "GALILEO", unchecked: expect.arrayContaining(["can-saturation"]) });
  expect(Object.keys(report.findings[0]).sort()).toEqual([
    "advice",
    "evidence",
    "fromUs",
    "message",
    "path",
    "rule",
    "severity",
    "toUs",
  ]);
  expect(report.findings[0]).toMatchObject({ rule: "brownout", severity: "error" });
  expect(pitscope("check", log).stdout).toMatch(/NOT CHECKED.*can-saturation/);
});

it("fails on a severity or above, and still prints the report", () => {
  const { status, stdout } = pitscope("check", matchLog(), "--fail-on", "warning");
  expect(status).toBe(1);
  expect(stdout).toContain("brownout");
  expect(pitscope("check", matchLog(), "--fail-on", "fatal").status).toBe(2);
});

it("takes a team's rules as Notepad saves them, and names a file that is wrong", () => {
  const rules = { version: 1, rules: [{ name: "far", when: "{/Drive/Pose/translation/x} >= 11", for: 2 }] };
  const file = scratchFile("Règles.JSON", Buffer.from(`\ufeff${JSON.stringify(rules)}\r\n`, "utf16le"));
  const [{ findings }] = pitscopeJson("check", matchLog(), "--rules", file);
  expect(findings.find(({ rule }) => rule === "far")).toMatchObject({ severity: "warning", fromUs: 56e6 });

  const wrong = pitscope("check", matchLog(), "--rules", scratchFile("rules.json", "[]"));
  expect(wrong).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("rules.json") });
});
