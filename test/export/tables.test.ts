import { expect, test } from "vitest";
import { growingLog } from "../support/recordings.ts";
import { csvOf, exported, schema, textOf } from "./exports.ts";

const FAST_AND_SLOW = Array.from({ length: 101 }, (_, n) => [
  ["/fast", "double", 1 + n / 50, n],
  ...(n % 50 === 0 ? [["/slow", "string", 1 + n / 50, `a,"${n}"\nb`]] : []),
]).flat();

test("signals at 50 Hz and 1 Hz are sparse, held or at a fixed period, as asked", async () => {
  const range = { format: "csv", fromUs: 1_960_000, toUs: 2_020_000 };
  const [first, second] = ['"a,""0""\nb"', '"a,""50""\nb"'];
  expect(await textOf(FAST_AND_SLOW, range)).toBe(`time,/fast,/slow\n1.96,48,\n1.98,49,\n2,50,${second}\n2.02,51,\n`);
  expect(await textOf(FAST_AND_SLOW, { ...range, hold: true })).toBe(
    `time,/fast,/slow\n1.96,48,${first}\n1.98,49,${first}\n2,50,${second}\n2.02,51,${second}\n`,
  );
  expect(await textOf(FAST_AND_SLOW, { ...range, periodUs: 30_000 })).toBe(
    `time,/fast,/slow\n1.96,48,${first}\n1.99,49,${first}\n2.02,51,${second}\n`,
  );
  expect(await textOf(FAST_AND_SLOW, { ...range, fromUs: 2e6, layout: "long" })).toBe(
    `time,path,value\n2,/fast,50\n2,/slow,${second}\n2.02,/fast,51\n`,
  );
});

test("repeated values, repeated timestamps and strays all survive, in time order", async () => {
  const times = [2, 2, 1, -4000, 2, 0.000001];
  const samples = [...times.map((seconds, i) => ["/a", "double", seconds, i % 2]), ["/a", "int64", 1, 7]];
  expect(await csvOf(samples)).toEqual(["time,/a", "-4000,1", "0.000001,1", "1,0", "1,7", "2,0", "2,1", "2,0"]);
});

test("a fixed period covers the run, not its strays, and does not drift", async () => {
  const lines = await csvOf([["/fast", "double", -4000, -1], ...FAST_AND_SLOW], {
    signals: ["/fast"],
    periodUs: 1e6 / 3,
  });
  expect(lines.slice(1)).toEqual(["1,0", "1.333333,16", "1.666667,33", "2,50", "2.333333,66", "2.666667,83", "3,100"]);
});

test("a held element ends when its array shrinks", async () => {
  const samples = [[1, 2], [3], []].map((value, i) => ["/a", "double[]", i + 1, value]);
  expect(await csvOf(samples, { hold: true })).toEqual(["time,/a/0,/a/1", "1,1,2", "2,3,", "3,,"]);
});

test("a recording's values do not hold while its link is down, nor after a restart", async () => {
  const { recording, put, link, flush } = growingLog();
  link(1, { event: "connected" });
  put("/a", "double", 1, 5);
  link(2.5, { event: "lost" });
  link(3.5, { event: "connected", restarted: true });
  put("/a", "double", 5, 6);
  await flush();
  expect(await csvOf(recording, { signals: ["/a"], periodUs: 1e6 })).toEqual([
    "time,/a",
    "1,5",
    "2,5",
    "3,",
    "4,",
    "5,6",
  ]);
});

test("what a robot sends during an export is left for the next", async () => {
  const { recording, put, flush } = growingLog();
  put("/a", "double", 1, 5);
  await flush();
  const lines = csvOf(recording);
  put("/a", "double", 2, 6);
  await flush();
  expect(await lines).toEqual(["time,/a", "1,5"]);
});

const MATCH = [
  ...[1, 2, 4, 6, 8].map((seconds, i) => ["/DriverStation/Enabled", "boolean", seconds, i % 2 === 1]),
  ...[1.5, 2, 3, 4, 5, 7, 9].map((seconds) => ["/a", "double", seconds, seconds * 10]),
  ["/b", "double", 2.5, 1],
];

test("a mode or a condition limits the time, and what changed in between still holds", async () => {
  const request = { signals: ["/a"], when: "enabled" };
  expect(await csvOf(MATCH, request)).toEqual(["time,/a", "2,20", "3,30", "7,70"]);
  expect(await csvOf(MATCH, { ...request, toUs: 3e6 })).toEqual(["time,/a", "2,20", "3,30"]);
  expect(await csvOf(MATCH, { ...request, periodUs: 1e6 })).toEqual(["time,/a", "2,20", "3,30", "6,50", "7,70"]);
  expect(await csvOf(MATCH, { ...request, when: "{/a} > 60" })).toEqual(["time,/a", "7,70", "9,90"]);
  expect(await exported(MATCH, { ...request, format: "csv", when: "test", periodUs: 1e6 })).toMatchObject({
    count: 0,
    warnings: ["No sample lies in what was chosen"],
  });
});

test("a formula is a column like any other, in the order asked for", async () => {
  const request = { signals: ["={/a} + {/b}", "/a"], fromUs: 2e6, toUs: 3e6 };
  expect(await csvOf(MATCH, request)).toEqual(["time,'={/a} + {/b},/a", "2,,20", "2.5,21,", "3,31,30"]);
  expect(await csvOf(MATCH, { signals: ["={/a} + {/b}"], fromUs: 3.5e6, toUs: 4e6, periodUs: 5e5 })).toEqual([
    "time,'={/a} + {/b}",
    "3.5,31",
    "4,41",
  ]);
});

test("a signal called time does not take the time column's name", async () => {
  expect(await csvOf([["time", "double", 1, 5]], {})).toEqual(["time,time_2", "1,5"]);
});

test("a channel of which nothing decodes has no column, and a warning names it", async () => {
  const samples = [
    ["/broken", "json", 1, "{oops"],
    ["/fine", "double", 1, 5],
  ];
  expect(await csvOf(samples)).toEqual(["time,/fine", "1,5"]);
  expect((await exported(samples, { format: "csv" })).warnings).toEqual([expect.stringContaining('"/broken"')]);
});

test("an enum is its number, or on request its name where it has one", async () => {
  const samples = [
    schema("S", "enum{a=1,b=2} int8 s"),
    ...[1, 2, 7].map((n) => ["/e", "struct:S", n, Uint8Array.of(n)]),
  ];
  expect(await csvOf(samples, { signals: ["/e"] })).toEqual(["time,/e/s", "1,1", "2,2", "7,7"]);
  expect(await csvOf(samples, { signals: ["/e"], enumNames: true })).toEqual(["time,/e/s", "1,a", "2,b", "7,7"]);
  expect((await csvOf(samples, { format: "jsonl", signals: ["/e"], enumNames: true }))[1]).toBe(
    '{"time":2,"path":"/e","value":{"s":"b"}}',
  );
});

test("text that a spreadsheet would run stays text, in names too, unless the file is verbatim", async () => {
  const texts = ["=1+1", "+cmd", "-2+3", "@SUM(A1)", " =1", "a;=1", "-5", ""];
  const samples = [...texts.map((text, i) => ["=name", "string", i, text]), ["n", "double", 0, -1.5]];
  const cells = (lines) => lines.map((line) => line.split(",")[1]);
  const lines = await csvOf(samples);
  expect(cells(lines)).toEqual(["'=name", "'=1+1", "'+cmd", "'-2+3", "'@SUM(A1)", "' =1", '"a;=1"', "-5", '""']);
  expect(lines[1]).toBe("0,'=1+1,-1.5");
  expect(cells(await csvOf(samples, { verbatim: true })).slice(0, 3)).toEqual(["=name", "=1+1", "+cmd"]);
});

test("a file has a byte order mark only if it is not all ASCII, however late that shows", async () => {
  const long = Array.from({ length: 3000 }, (_, i) => ["/t", "string", i, String(i).padEnd(1000, "x")]);
  const plain = await textOf(long, { format: "csv" });
  expect(plain.slice(0, 8)).toBe("time,/t\n");
  const late = await textOf([...long, ["/t", "string", 3000, "90°"]], { format: "csv" });
  expect(late === `\ufeff${plain}3000,90°\n`).toBe(true);
  expect(await csvOf([["/Größe", "double", 1, 2]])).toEqual(["\ufefftime,/Größe", "1,2"]);
  expect(await csvOf([["/Größe", "double", 1, 2]], { verbatim: true })).toEqual(["time,/Größe", "1,2"]);
});

test("a payload that cannot be decoded, and a member that a channel hides, are reported", async () => {
  const samples = [
    ["/a", "double[]", 1, [1]],
    ["/a/0", "double", 2, 2],
    ["/a/0", "double", 3, Uint8Array.of(1)],
  ];
  const { count, warnings } = await exported(samples, { format: "csv" });
  expect(count).toBe(1);
  expect(warnings).toEqual([expect.stringContaining("at 3 s"), expect.stringContaining('"/a/0" is both')]);
});
