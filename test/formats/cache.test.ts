import { readdirSync, readFileSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { cached } from "../../src/log/cache/cache.ts";
import { DiskError } from "../../src/log/cache/entry.ts";
import { openStore } from "../../src/log/open-store.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { transcoded } from "./support/read-log.ts";

let builds = 0;
const files = () =>
  readdirSync(join(process.env.PITSCOPE_HOME, "cache")).map((name) => join(process.env.PITSCOPE_HOME, "cache", name));

async function build(write) {
  builds++;
  for (const piece of ["one ", "two"]) write(await Buffer.from(piece));
  return { note: 1 };
}

async function expectWhole(key, builder = build, budget = undefined) {
  const { store, notes } = await cached(key, builder, budget);
  const bytes = Buffer.alloc(store.size - 1);
  expect([store.read(bytes, 1), String(bytes), notes]).toEqual([true, "ne two", { note: 1 }]);
  store.close();
}

beforeEach(() => {
  vi.stubEnv("PITSCOPE_HOME", scratchFolder());
  builds = 0;
});
afterEach(() => void vi.unstubAllEnvs());

it.each([
  ["changed", (path) => writeFileSync(path, readFileSync(path).fill(0, 2, 3))],
  ["cut", (path) => truncateSync(path, 20)],
  ["emptied", (path) => truncateSync(path, 0)],
])("builds an entry once, and again when it has been %s", async (_, damage) => {
  await expectWhole("a");
  await expectWhole("a");
  expect(builds).toBe(1);
  damage(files()[0]);
  await expectWhole("a");
  await expectWhole("a");
  expect([builds, files().length]).toEqual([2, 1]);
});

it("lets two build the same entry at once", async () => {
  await Promise.all([expectWhole("a"), expectWhole("a")]);
  await expectWhole("a");
  expect([builds, files().length]).toEqual([2, 1]);
});

it("drops the least recently used, and what a dead process left", async () => {
  for (const key of ["a", "b"]) await expectWhole(key);
  const budget = 2 * readFileSync(files()[0]).length;
  writeFileSync(`${files()[0]}.partial`, "");
  for (const path of files()) utimesSync(path, 1000, 1000);
  for (const key of ["a", "c", "a", "c"]) await expectWhole(key, build, budget);
  expect([builds, files().length]).toEqual([3, 2]);
});

it("does without a data folder, and without any disk", async () => {
  const fullDisks = (count) => async (write) => {
    const notes = await build(write);
    if (count-- > 0) throw new DiskError();
    return notes;
  };
  await expectWhole("a", fullDisks(2));
  expect(files()).toEqual([]);
  vi.stubEnv("PITSCOPE_HOME", scratchFile("a file", ""));
  await expectWhole("a");
});

it("keeps nothing of a build that fails", async () => {
  await expect(cached("a", () => Promise.reject(new Error("bad input")))).rejects.toThrow("bad input");
  expect(files()).toEqual([]);
});

const largeTable = (word) => `Time,Note\n${`1,${word.repeat(500)}\n`.repeat(1500)}oops,1\n`;

it("holds a large transcode with its warnings, by the file's content and the options that bear on it", async () => {
  const table = scratchFile("a.csv", largeTable("one"));
  const first = await transcoded(table);
  const again = await transcoded(table, { byteOrder: "big" });
  expect([again.bytes.equals(first.bytes), again.warnings, files().length]).toEqual([
    true,
    [expect.stringContaining("Line 1502")],
    1,
  ]);
  expect((await transcoded(table, { timeUnit: "ms" })).bytes.equals(first.bytes)).toBe(false);
  writeFileSync(table, largeTable("two"));
  expect((await transcoded(table)).bytes.includes("twotwo")).toBe(true);
});

it("stops a transcode when its log is closed", async () => {
  const store = openStore(scratchFile("a.csv", largeTable("one")), {});
  await store.prepare(() => store.close());
  expect([store.size, files()]).toEqual([0, []]);
});
