import { expect, it } from "vitest";
import { worstOfEachMatch } from "../../src/season/headline.ts";
import { MatchReader } from "../../src/season/matches.ts";
import { away, driving, lasting, named, resting, writePair } from "../formats/support/made-event.mjs";
import { reported } from "../formats/support/made-logs.mjs";
import { pitscope } from "../support/command.ts";
import { scratchFolder } from "../support/scratch.ts";
import { writeMatch } from "./troubled-event.ts";

const lost = (id) => [
  4,
  reported("4.000", 1, 1, `[Spark Max] IDs: ${id}, Unable to retrieve SPARK firmware version.`, ""),
];

it("a device that one match lost stays with that match, though every match lost another", () => {
  const folder = scratchFolder();
  for (const number of [1, 2, 3])
    writeMatch(folder, number, { events: number === 2 ? [lost(43), lost(8)] : [lost(43)] });
  const [, own, common] = pitscope("matches", folder).stdout.split("\n\n");
  expect(own).toMatch(/^Qualification 2\n.*Spark Max 8 did not answer/);
  expect(own).not.toContain("Spark Max 43");
  expect(common).toContain("device-lost, in 3, last in Qualification 3: Spark Max 43 did not answer");
});

it("a robot that never came back lost more of its match than one that did", async () => {
  const folder = scratchFolder();
  writeMatch(folder, 1, { trouble: lasting(3, away) });
  const records = [...lasting(3, resting()), ...lasting(2, driving({})), ...lasting(1, away)];
  writePair(folder, 7200, records, [[0, named("Qualification 2")]]);
  const { rows } = await new MatchReader().read([folder], { rules: [] });
  expect(worstOfEachMatch(rows).map(({ row }) => row.match)).toEqual(["Qualification 2", "Qualification 1"]);
});
