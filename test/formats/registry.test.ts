import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, it } from "vitest";
import { LOG_EXTENSIONS, TRANSCODED_FORMATS } from "../../src/formats/registry.ts";
import { isRobotAddress } from "../../src/networktables/addresses.ts";
import { findLogs } from "../../src/season/find-logs.ts";
import { listFolder } from "../../src/server/folders.ts";
import { scratchFolder } from "../support/scratch.ts";

const folder = scratchFolder();
const TABLE = "time,a\n1,2\n";
const FILES = {
  "a.dslog": "",
  "a.dsevents": "",
  "b.dsevents": "",
  "c.wpilog": "",
  "c.csv": TABLE,
  "d.csv": TABLE,
  "parts.csv": "Part,Cost\nNEO,50\n",
};
for (const [name, contents] of Object.entries(FILES)) writeFileSync(join(folder, name), contents);
const found = (...names) => findLogs(names.map((name) => join(folder, name))).map((path) => basename(path));

it.each(["", "*"])("a season of %j has a pair once, and neither stray tables nor its logs' exports", (glob) => {
  expect(found(glob)).toEqual(["a.dslog", "b.dsevents", "c.wpilog", "d.csv"]);
});

it("files that are named outright are kept, but a pair is still one log", () => {
  expect(found("a.dsevents", "a.dslog", "c.wpilog", "c.csv", "parts.csv")).toEqual([
    "a.dslog",
    "c.wpilog",
    "c.csv",
    "parts.csv",
  ]);
  expect(found("a.dsevents")).toEqual(["a.dsevents"]);
});

it("a folder lists each log once", async () => {
  const { entries } = await listFolder(folder);
  expect(entries.map(({ name }) => name).sort()).toEqual(["a.dslog", "b.dsevents", "c.csv", "c.wpilog", "d.csv"]);
});

it("no log's name is dialled as a host", () => {
  expect(LOG_EXTENSIONS.filter((end) => isRobotAddress(`match.${end.toUpperCase()}`))).toEqual([]);
});

it("the installers claim each robot format's extension, and no spreadsheet's", () => {
  const config = readFileSync(new URL("../../electron-builder.yml", import.meta.url), "utf8");
  const own = TRANSCODED_FORMATS.flatMap(({ extensions, sharesExtension }) => (sharesExtension ? [] : extensions));
  expect([...config.matchAll(/- ext: (\w+)/g)].map(([, end]) => end)).toEqual(["wpilog", ...own]);
});
