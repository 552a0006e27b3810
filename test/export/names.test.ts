// A name that an export makes up gives way to a real one.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { OutputFolder } from "../../src/export/output/output-folder.ts";
import { describeWithPython } from "../support/python.ts";
import { openBytes, valuesOf } from "../support/recordings.ts";
import { scratchFolder } from "../support/scratch.ts";
import { csvOf, exported, readByPeers } from "./exports.ts";

const logOf = (...names) => names.map((name, i) => [name, "double", 1, i]);

test("in a CSV file's columns", async () => {
  expect(await csvOf(logOf("time", "time_2"))).toEqual(["time,time_3,time_2", "1,0,1"]);
});

test.each([false, true])("in a log's entries, with plain %s", async (plain) => {
  const signals = ["={/x}+5", "/x", "Formula:{/x}+5"];
  const { path } = await exported(logOf("/x", "Formula:{/x}+5"), { format: "wpilog", plain, signals });
  const copy = await openBytes(readFileSync(path));
  expect([await valuesOf(copy, "Formula:{/x}+5"), await valuesOf(copy, "Formula:{/x}+5_2")]).toEqual([[1], [5]]);
});

test("in a folder's files", () => {
  const root = scratchFolder();
  const logs = ["a/q.wpilog", "b/q.wpilog", "b/Q_2.wpilog"].map((name) => join(root, name));
  const folder = new OutputFolder(join(root, "out"), logs, "csv");
  folder.close();
  expect(logs.map((log) => basename(folder.staged[log], ".partial"))).toEqual(["q", "q_3", "Q_2"]);
});

describeWithPython("other readers", () => {
  test("find the real names in Parquet and MCAP", async () => {
    const table = await exported(logOf("/A", "/a", "/a_2"), { format: "parquet", signals: ["/A", "/a", "/a_2"] });
    const samples = [["/ch", "string", 0, "x"], ...logOf("/ch", "/ch_2")];
    const [{ columns }, messages] = readByPeers(table.path, (await exported(samples, { format: "mcap" })).path);
    expect(columns).toEqual(["time", "/A", "/a_3", "/a_2"]);
    expect(messages.map(({ topic }) => topic)).toEqual(["/ch", "/ch_3", "/ch_2"]);
  });
});
