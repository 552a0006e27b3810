import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { encodePayload } from "../../src/formats/wpilog/payloads.ts";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { pitscope, pitscopeJson } from "../support/command.ts";
import { scratchFile } from "../support/scratch.ts";
import { samplesOf, transcoded, valuesIn } from "./support/read-log.ts";

const read = (contents, options = {}) => samplesOf(scratchFile("a.csv", contents), options);
const warningsOf = async (contents) => (await transcoded(scratchFile("a.csv", contents))).warnings;

describe("a table as people save it", () => {
  const CLEAN = "Time,Volts,Né\n0.5,12.5,a b\n1.5,-1234.25,€\n";
  it.each([
    ["clean", CLEAN],
    ["with semicolons and decimal commas", "Time;Volts;Né\r\n0,5;12,5;a b\r\n1,5;-1.234,25;€"],
    ["with quoted decimal commas", 'Time,Volts,Né\n"0,5","12,5",a b\n"1,5","-1234,25",€\n'],
    ["with thousands", 'Time,Volts,Né\n0.5,1.25E+01,a b\n1.5,"-1,234.25",€\n'],
    ["with tabs, in UTF-16", Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le")],
    ["in big-endian UTF-16 without a mark", Buffer.from(CLEAN, "utf16le").swap16()],
    ["in Windows' code page", Buffer.from(CLEAN.replace("€", "\x80"), "latin1")],
    ["with a mark, and returns for line ends", `\ufeff${CLEAN.replaceAll("\n", "\r")}`],
    ["all quoted", CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ["with spaces", CLEAN.replaceAll(",", " , ")],
    ["under a title", `sep=,\nTime trial, match 3\nDate,2026-03-01\n\n${CLEAN}`],
    ["with empty rows and comments", CLEAN.replaceAll("\n", "\n,,\n\n# a, b\n")],
    ["with an index first", ",Time,Volts,Né\n0,0.5,12.5,a b\n1,1.5,-1234.25,€\n"],
    ["with the time last", "Volts,Né,t\n12.5,a b,0.5\n-1234.25,€,1.5\n"],
    ["with a unit in the header", "Time (ms),Volts,Né\n500,12.5,a b\n1500,-1234.25,€\n"],
    ["with a row of units", "Time,Volts,Né\nus,V,\n500000,12.5,a b\n1500000,-1234.25,€\n"],
    ["with a stopwatch's times", "Elapsed,Volts,Né\n0:00.5,12.5,a b\n0:01.5,-1234.25,€\n"],
    ["joined from two", "Time,Volts,Né\n0.5,12.5,a b\nTime,Volts,Né\n1,#N/A,\n1.5,-1234.25,€\n"],
  ])("%s", async (_, contents) => {
    expect(await read(contents)).toEqual({
      Volts: [
        [5e5, 12.5],
        [15e5, -1234.25],
      ],
      Né: [
        [5e5, "a b"],
        [15e5, "€"],
      ],
    });
    expect(await warningsOf(contents)).toEqual([]);
  });
});

it.each([
  ["Time,a\n2026-03-14T15:04:05.25Z,1", {}],
  ["Time,a\n2026-03-14 10:04:05.250-05:00,1", {}],
  ["Time,a\n3/14/2026 3:04:05.25 PM,1", {}],
  ["Time;a\n14.03.26 15:04:05,25;1", {}],
  ['Time,a\n"Mar 14, 2026 16:04:05.25",1', { utcOffset: "+1" }],
  ["Date,Time,a\n14/3/2026,15:04:05.25,1", {}],
  ["timestamp,a\n1773500645250,1", {}],
])("reads the date in %j", async (contents, options) => {
  expect(await read(contents, options)).toEqual({ a: [[Date.UTC(2026, 2, 14, 15, 4, 5, 250) * 1000, 1]] });
});

it("counts on past midnight", async () => {
  expect((await read("Time,a\n23:59:59,1\n00:00:01,2")).a).toEqual([
    [86_399e6, 1],
    [86_401e6, 2],
  ]);
});

it.each([
  ["Time;a\n1;1,234\n", /"1,234" on line 2.*decimal=/, { decimal: "comma" }, [1e6, 1.234]],
  [
    "Time,a\n01/02/2026,1\n",
    /"01\/02\/2026" on line 2.*dateOrder=/,
    { dateOrder: "dmy" },
    [Date.UTC(2026, 1, 1) * 1000, 1],
  ],
  ["Time (ticks),a\n3,1\n", /"Time \(ticks\)".*timeUnit=/, { timeUnit: "ms" }, [3000, 1]],
  ["x,a\n3,1\n", /time column.*timeColumn=/, { timeColumn: "x" }, [3e6, 1]],
  ["a,time,timestamp\n1,2,3\n", /"time" and "timestamp".*timeColumn=/, { timeColumn: "3" }, [3e6, 1]],
])("names the option that settles %j", async (contents, message, options, sample) => {
  await expect(read(contents)).rejects.toThrow(message);
  expect((await read(contents, options)).a).toEqual([sample]);
});

it("takes its options on the command line, and refuses a wrong one", () => {
  const table = scratchFile("a.txt", "Time;a\n1;1,234\n");
  const { stdout, stderr } = pitscope("stats", table, "--signal", "a", "--option", "decimal=point", "--json");
  expect([JSON.parse(stdout)[0].max, stderr]).toEqual([1234, ""]);
  expect(pitscope("list", table, "--option", "decimal=dot").stderr).toContain('"point" or "comma", not "dot"');
});

it("doubts seconds that count like milliseconds", async () => {
  expect(await warningsOf("Time,a\n0,1\n20,1\n40,1\n")).toEqual([expect.stringContaining("timeUnit=")]);
});

it.each([
  ['Timestamp,Key,Value\n1,/a,[1; 2]\n2,/s,t,"x;\\"y\\n"\n3,/a,[3]\n4,/n,"5"\n5,/n,null'],
  ['Timestamp,/a,/s;t,/n\n1,[1; 2],null,null\n2,null,"x;\\"y\\n",null\n3,[3],null,null\n4,null,null,"5"'],
  ['Timestamp,Name,Value\n1,"/a",1;2\n2,"/s,t","x;""y\n"\n3,"/a",3\n4,"/n","5"\n5,"/raw",<invalid>\n'],
  ['Timestamp,"/a","/s,t","/n"\n1,1;2\n2,,"x;""y\n"\n3,3\n4,,,"5"\n'],
])("reads a logger's own layout: %j", async (contents) => {
  expect(await read(contents)).toEqual({
    "/a/0": [
      [1e6, 1],
      [3e6, 3],
    ],
    "/a/1": [[1e6, 2]],
    [contents.includes("/s;t") ? "/s;t" : "/s,t"]: [[2e6, 'x;"y\n']],
    "/n": [[4e6, "5"]],
  });
});

it("takes DataLogTool's systemTime for the date", () => {
  const list = scratchFile("a.csv", 'Timestamp,Name,Value\n2,"/a",1\n3,"systemTime",2026-03-14 15:04:05.250000\n');
  expect(pitscopeJson("stats", list, "--signal", "/a")[0].date).toMatch(/^2026-03-14T15:04:04/);
});

it.each(["wide", "long"])("gives our own %s export back value for value", async (layout) => {
  const writer = new WpilogWriter();
  const channels = [
    ["/d", "double", [0.1, -0, Number.NaN, -Infinity, 1e21, 5e-324, 1.234]],
    ["/i", "int64", [1n, 2n ** 63n - 1n, -(2n ** 53n) - 1n]],
    ["/b", "boolean", [true, false]],
    ['@é, "x"', "string", ["", " a ", "=1+1", "'-5", "null", "true", "1;2", "[1]", 'two\r\n"lines"', "12"]],
    ["/digits", "string", ["007", "12"]],
    ["/raw", "raw", [Uint8Array.of(0x12), Uint8Array.of(0, 1), Uint8Array.of(0x1e, 0x10)]],
  ];
  for (const [name, type, values] of channels) {
    const id = writer.start(name, type);
    for (const [i, value] of values.entries())
      writer.append(id, 1_773_500_645_250_001 + (i >> 1), encodePayload(type, value));
  }
  const log = scratchFile("a.wpilog", writer.take());
  expect(pitscope("export", log, "--out", `${log}.csv`, "--layout", layout).status).toBe(0);
  expect(await read(readFileSync(`${log}.csv`))).toEqual(await samplesOf(log));
});

it("reads cells that straddle the pieces in which it streams", async () => {
  const notes = Array.from({ length: 3000 }, (_, i) => `é€\n"${"x".repeat(i % 97)}"`);
  const table = `Time,Note\r\n${notes.map((note, i) => `${i},"${note.replaceAll('"', '""')}"\r\n`).join("")}`;
  for (const encoding of ["utf8", "utf16le"])
    expect(valuesIn((await read(Buffer.from(table, encoding))).Note)).toEqual(notes);
});

it.each([
  ["2,2,2\n3,3", /^cut: .*last line, 4, has 2 of/],
  ['2,2,2\n3,3,"x', /^cut: .*quote/],
  ["2,2,2\n3,3,3\0\0\0", /^cut: .*zero fill/],
  ['9,"9,9\n2,2,2\n', /^damaged: Line 3 .*quote/],
  ["9,9,9,9\n2,2,2\n", /^damaged: Line 3 has 4 cells/],
  ["x,9,9\n2,2,2\n", /^damaged: Line 3 has "x" for its time/],
  ["1.5,ERR,\n2,2,2\n", /^cell: Line 3 has "ERR".*"a \(text\)"/],
])("loses nothing else to %j", async (rest, warning) => {
  const contents = `Time,a,b\n1,1,1\n${rest}`;
  expect((await read(contents)).a).toEqual([
    [1e6, 1],
    [2e6, 2],
  ]);
  expect(await warningsOf(contents)).toEqual([expect.stringMatching(warning)]);
});

it("refuses a row past the limit, and says what a workbook is", async () => {
  await expect(read(`Time,a\n1,1\n2,${"x".repeat(17 << 20)}`)).rejects.toThrow("line 3 is longer than the limit");
  await expect(read("PK\x03\x04 a workbook")).rejects.toThrow("zip archive");
});
