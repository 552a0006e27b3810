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

const valuesOf = async (contents, options = {}) =>
  Object.fromEntries(Object.entries(await read(contents, options)).map(([name, samples]) => [name, valuesIn(samples)]));
const secondsOf = async (contents, options = {}) => (await read(contents, options)).a.map(([us]) => us / 1e6);

describe("a further header", () => {
  it.each([
    ["Time,V,A\n0,12,100\nTime,A,V\n1,101,11\n"],
    ["Time,V,A\n0,12,100\n\nA,V,Time\n101,11,1\n"],
    ["Time,V\n0,12\n1,11\n\nTime,A\n0,100\n1,101\n"],
    ["Time,V\n0,12\nTime,A,V\n0,100,\n1,101,11\n"],
    ["Time,V,A\n0,12,100\n,time,A,V\n7,1,101,11\n"],
    ['\ufeff"Time","V","A"\n0,12,100\n\ufeff"Time","A","V"\n1,101,11\n'],
    ["# Time,V,A\n0,12,100\n# Time,A,V\n1,101,11\n"],
    ["Time,V,A\nms,V,A\n0,12,100\nTime,A,V\nms,A,V\n1000,101,11\n"],
    ["Time,V,A\n0,12,100\n# Time, in seconds\n1,11,101\n"],
    ["Time,Name,Value\n0,V,12\n0,A,100\nValue,Time,Name\n11,1,V\n101,1,A\n"],
  ])("names the columns anew in %j", async (contents) => {
    expect(await read(contents)).toEqual({
      V: [
        [0, 12],
        [1e6, 11],
      ],
      A: [
        [0, 100],
        [1e6, 101],
      ],
    });
    expect(await warningsOf(contents)).toEqual([]);
  });

  it.each([
    ["Time (ms),V\n9000,100", /Line 4 .*no column "Time"/],
    ["Step,A,B\n0,100,5", /Line 4 .*no column "Time"/],
    ["A,Time (ms)\n100,9000", /Line 4 .*no column "Time"/],
    ["Second run,cold\nTime (ms),A\n9000,100", /Line 5 .*no column "Time"/],
    ["Step,V\n9,100", /Line 4 .*no column "Time"/],
    ["\nStep,A,B\n9,100,5", /Line 5 .*no column "Time"/],
    ["Step;V\n0,5;100", /Line 4 .*no column "Time"/],
    ["Time;A\n0,5;100", /Line 4 .*no column "Time"/],
    ["Time,V\nms,V\n9000,100", /Line 4 .*another unit for "Time"/],
    ["Time,Name,Value\n9,A,100", /Line 4 .*a list/],
  ])("leaves out the table %j, and no more", async (table, warning) => {
    const contents = `Time,V\n0,1\n1,2\n${table}\nTime,V\n2,3\n`;
    expect(await valuesOf(contents)).toEqual({ V: [1, 2, 3] });
    expect(await warningsOf(contents)).toContainEqual(expect.stringMatching(warning));
  });

  it.each(["Error,no sensor", "Time out,again", ",5,Time", "x,5,Time", "Average,1"])(
    "is not the row %j",
    async (row) => {
      expect(await valuesOf(`Time,V,S\n0,1,a\n${row}\n1,2,b\n`)).toEqual({ V: [1, 2], S: ["a", "b"] });
    },
  );

  it.each([
    ["\nAuto ended, teleop starts", 2],
    ["\nBattery swapped,resumed,ok", 2],
    ["WARNING,V,low", 2],
    ["WARNING,V", 2],
    ['"Time, gentlemen"', 2],
    ["Elapsed,12.5", 2],
    ["reset, rebooting", 0],
    ["reset,rebooting,now", 0],
    ["N/A,teleop,z", 0.5],
    ["N/A,teleop,Time", 0.5],
  ])("is not the remark %j, which costs that line alone", async (remark, time) => {
    const contents = `Time,V,S\n0,1,a\n1,2,b\n${remark}\n${time},3,c\n3,4,d\n`;
    expect((await valuesOf(contents)).V.toSorted()).toEqual([1, 2, 3, 4]);
    const warnings = (await warningsOf(contents)).join("\n");
    expect(warnings).toMatch(/Line [45] has .* for its time, and was left out/);
    expect(warnings).not.toContain("starts another table");
  });

  it("is doubted aloud where a remark could be one", async () => {
    expect(await warningsOf("Time,V\n0,1\n1,2\nStep,A\n0,3\n")).toContainEqual(
      expect.stringContaining("Line 4 was taken for a remark"),
    );
  });

  it("holds across the pieces in which the file streams", async () => {
    const rows = Array.from({ length: 9000 }, (_, i) => (i % 2 ? `Time,V,A\n${i},1,2\n` : `A,Time,V\n2,${i},1\n`));
    expect(await valuesOf(rows.join(""))).toEqual({ V: rows.map(() => 1), A: rows.map(() => 2) });
  });
});

describe("times", () => {
  it.each([
    ["Time (hh:mm),a\n10:01,1\n30:02,1", [36_060, 108_120]],
    ["Time,a\nh:mm,V\n10:01,1", [36_060]],
    ["Time (hours),a\n1:30,1", [5400]],
    ["Time (min:sec),a\n10:01,1", [601]],
    ["Time,a\n10:01,1\n10:01.5,1", [601, 601.5]],
    ["Time,a\n23:59,1\n24:01,1", [1439, 1441]],
    ["Time,a\n1:58 PM,1", [50_280]],
    ["Time,a\n59:59.5,1\n00:00.5,1", [3599.5, 3600.5]],
    ["Time (s since 1970),a\n3,1", [3]],
    ["Time (s; 50 Hz),a\n3,1", [3]],
    ["Time [ms @ 1.5kHz],a\n3,1", [0.003]],
    ["Time (ms at 50 samples/s),a\n3,1", [0.003]],
    ["Time (s; every 20 ms),a\n3,1", [3]],
    ["Time (s) (run 2),a\n3,1", [3]],
    ['"Time (seconds, float64)",a\n3,1', [3]],
    ["Time (50 Hz),a\nms,V\n3,1", [0.003]],
    ["Time 2 (ms),a\n3,1", [0.003]],
  ])("are plain in %j", async (contents, seconds) => {
    expect(await secondsOf(contents)).toEqual(seconds);
  });

  it.each(["13:58", "0:01"])("like %s are asked about", async (time) => {
    const [contents, [first, second]] = [`Time,a\n${time},1\n`, time.split(":").map(Number)];
    await expect(read(contents)).rejects.toThrow(/on line 2 could be hours.*clock=h:mm/);
    expect(await secondsOf(contents, { clock: "m:ss" })).toEqual([first * 60 + second]);
    expect(await secondsOf(contents, { clock: "h:mm" })).toEqual([first * 3600 + second * 60]);
  });

  it("are refused in a form that would be misread", async () => {
    await expect(read("Time (mm:ss:ff),a\n01:02:03,1\n")).rejects.toThrow("form of time");
    await expect(read("Time (hh:mm),a\n1001,1\n")).rejects.toThrow("timeUnit=");
  });

  it.each([
    ["Time (0.1 s),a", "0.1s", 0.3],
    ["Time (x20 ms),a", "20ms", 0.06],
    ["Time (0.1 s; 50 Hz),a", "0.1s", 0.3],
    ["Time (10ms),a", "10ms", 0.03],
    ["time_10_us,a", "10us", 0.00003],
    ["Time,a\n0.5 s,V", "0.5s", 1.5],
  ])("keep the factor of %j", async (header, timeUnit, seconds) => {
    await expect(read(`${header}\n3,1\n`)).rejects.toThrow(`timeUnit=${timeUnit} `);
    expect(await secondsOf(`${header}\n3,1\n`, { timeUnit })).toEqual([seconds]);
  });

  it.each([
    "Time (1/10 s)",
    "Time (50 Hz)",
    "Time (s / 50 Hz)",
    "Time (s/100)",
    "time_ms_x10",
    "Time (tenths of seconds)",
    "Time (milli seconds)",
  ])("in %j are asked about", (name) => expect(read(`${name},a\n3,1\n`)).rejects.toThrow("not a plain unit"));

  it("may start with a short year", async () => {
    const day = (year, date) => [Date.UTC(year, 2, date) / 1000];
    await expect(read("Time,a\n26-03-28 00:00:00,1")).rejects.toThrow(/the day or the year first.*=dmy or ymd/);
    await expect(read("Time,a\n11/03/12,1")).rejects.toThrow("dateOrder=dmy or mdy or ymd");
    expect(await secondsOf("Time,a\n26-03-28 00:00:00,1", { dateOrder: "ymd" })).toEqual(day(2026, 28));
    expect(await secondsOf("Time,a\n26-03-28 00:00:00,1", { dateOrder: "dmy" })).toEqual(day(2028, 26));
    for (const date of ["26/3/9", "9-Mar-26"]) expect(await secondsOf(`Time,a\n${date},1`)).toEqual(day(2026, 9));
    expect(await secondsOf("Time,a\n28/10/2026,x")).toEqual([Date.UTC(2026, 9, 28) / 1000]);
    expect(await secondsOf("Time,a\n3/28/26,1")).toEqual(day(2026, 28));
  });
});

describe("a number like 1.234", () => {
  it("follows its own column, and else a file that agrees", async () => {
    expect(await valuesOf("Time;N\n0;1 234\n")).toEqual({ N: [1234] });
    expect(await valuesOf("Time;N\n0,5;1.234\n")).toEqual({ N: [1234] });
    expect(await valuesOf("Time;N;F\n0;1.234;1.125\n1;2,5;1.5\n")).toEqual({ N: [1234, 2.5], F: [1.125, 1.5] });
    expect(await valuesOf('Time,N,Ids\n0.5,1.234,"1,2"\n')).toEqual({ N: [1.234], Ids: ["1,2"] });
  });

  it.each([
    ["Time;N;F\n0,5;1.234;1.5\n", 1234, 1.234],
    ["Time;N;F\n0,5;1,234;1.5\n", 1.234, 1234],
    ["Time\tN\tF\n0\t1.234\t1,5\n", 1234, 1.234],
  ])("is asked about in %j", async (contents, byComma, byPoint) => {
    await expect(read(contents)).rejects.toThrow(/"1.234" on line 2.*decimal=/);
    expect(await valuesOf(contents, { decimal: "comma" })).toEqual({ N: [byComma], F: [1.5] });
    expect(await valuesOf(contents, { decimal: "point" })).toEqual({ N: [byPoint], F: [1.5] });
  });
});

it.each([
  ["Time,V,V,V_2\n0,1,2,3\n", { V: [1], V_3: [2], V_2: [3] }],
  ["Time,,Column 2\n0,1,2\n", { "Column 2_2": [1], "Column 2": [2] }],
  ["Time,V,V\n0,1,2\nTime,V_2\n1,3\n", { V: [1], V_3: [2], V_2: [3] }],
  ["Time,V,V (text)\n0,1,a\n1,x,b\n", { V: [1], "V (text)_2": ["x"], "V (text)": ["a", "b"] }],
])("keeps the columns of %j apart", async (contents, values) => {
  expect(await valuesOf(contents)).toEqual(values);
});

describe("a table that starts with `time`", () => {
  it.each([
    ["time,v\n0,12.5\n1,00\n", [12.5, 0]],
    ["time,v\n0,00\n1,12.5\n", [0, 12.5]],
    ["time,v\n0,1e10\n1,2\n", [1e10, 2]],
    ['time,v\n0,12.5\n1,"12.4"\n', [12.5, 12.4]],
    ['time,v\n0.0,"12.5"\n1.0,"12.4"\n', [12.5, 12.4]],
    ['time,"v"\n0,"12.5"\n', [12.5]],
    ["time;v\n0;01\n1;02\n", [1, 2]],
    ["time, v\n0, a\n", ["a"]],
    ['time,/v\n0,"12.5"\n', ["12.5"]],
  ])("shows whose it is in %j", async (contents, values) => {
    expect(Object.values(await valuesOf(contents))).toEqual([values]);
    expect(await warningsOf(contents)).toEqual([]);
  });

  it("keeps our text that goes on in digits, and says so", async () => {
    expect(await valuesOf('time,/v\n0,"1,234"\n')).toEqual({ "/v": ["1,234"] });
    const contents = "time,/v\n0,none\n1,1\n2,2\n";
    expect(await valuesOf(contents)).toEqual({ "/v": ["none", "1", "2"] });
    expect(await warningsOf(contents)).toEqual([expect.stringContaining("writer=other")]);
  });

  it.each([
    ['time,v\n0,"12.5"\n', "12.5"],
    ["time,v\n0,01\n", "01"],
  ])("is read as ours, with a warning, where %j could be anyone's", async (contents, text) => {
    expect(await valuesOf(contents)).toEqual({ v: [text] });
    expect(await warningsOf(contents)).toEqual([expect.stringMatching(/"v" was read as text.*writer=other/)]);
    expect(await valuesOf(contents, { writer: "other" })).toEqual({ v: [Number(text)] });
  });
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

it.each([
  ["wide", "/"],
  ["long", "/"],
  ["wide", ""],
  ["long", ""],
])("gives our own %s export of names like %sa back value for value", async (layout, root) => {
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
    const id = writer.start(name.replace("/", root), type);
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
