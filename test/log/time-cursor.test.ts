import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { TimeCursor } from "../../src/log/time-cursor.ts";
import { LONGEST_NUMBER, writeNumber } from "../../src/platform/number-text.ts";
import { indexBytes } from "../support/recordings.ts";

const COUNT = 20_000;
const scattered = (i) => (i * 7919) % 10_007;
const ORDERS = {
  "in order": (i) => i,
  "with one timestamp": () => 5000,
  reversed: (i) => COUNT - i,
  shuffled: scattered,
  "a little out of order": (i) => i + (scattered(i) % 300),
  "with strays in every block": (i) => (i % 500 === 0 ? -4e9 : i % 501 === 0 ? 9e12 + i : i),
  "with a clock that starts again": (i) => i % 7000,
};

async function walk(timeOf, range, mostBytes) {
  const writer = new WpilogWriter();
  const ids = ["a", "b", "other"].map((name) => writer.start(name, "raw"));
  for (let i = 0; i < COUNT; i++)
    writer.append(ids[i % 3], timeOf(i), new Uint8Array(new Int32Array(50).fill(i).buffer));
  const log = indexBytes(writer.take());
  let bytesRead = 0;
  const read = log.store.read.bind(log.store);
  log.store.read = (into, position) => {
    bytesRead += into.length;
    return read(into, position);
  };
  const given = [];
  let room = 0;
  const visit = (_, timeUs, __, view, start, size) => {
    given.push(`${timeUs} ${view.getInt32(start + size - 4, true)}`);
    room = Math.max(room, view.byteLength);
  };
  const cursor = new TimeCursor(
    log,
    log.index.channels.slice(0, 2),
    { ...range, endPosition: Infinity },
    visit,
    mostBytes,
  );
  while (cursor.nextUs < Infinity) await cursor.advance(Infinity);
  cursor.close();
  const wanted = Array.from({ length: COUNT }, (_, i) => i)
    .filter((i) => i % 3 < 2 && timeOf(i) >= range.fromUs && timeOf(i) < range.toUs)
    .sort((a, b) => timeOf(a) - timeOf(b))
    .map((i) => `${timeOf(i)} ${i}`);
  return { given: given.join(), wanted: wanted.join(), room, passes: bytesRead / log.store.size };
}

const ALWAYS = { fromUs: -Infinity, toUs: Infinity };

test.each(Object.keys(ORDERS))("a log %s gives every record once, in order, in bounded memory", async (order) => {
  for (const range of [ALWAYS, { fromUs: 3000, toUs: 9001 }]) {
    const { given, wanted, room } = await walk(ORDERS[order], range, 200_000);
    expect(given === wanted && wanted !== "").toBe(true);
    expect(room).toBeLessThanOrEqual(1 << 19);
  }
});

test("an orderly log is read once, and one with strays in every block a few times", async () => {
  expect((await walk(ORDERS["in order"], ALWAYS)).passes).toBeLessThan(1.01);
  expect((await walk(ORDERS["with strays in every block"], ALWAYS)).passes).toBeLessThan(3.5);
});

test("a shuffled log is read once too, through a temporary file, and is as right where there can be none", async () => {
  expect((await walk(ORDERS.shuffled, ALWAYS, 200_000)).passes).toBeLessThan(1.01);
  vi.stubEnv("TMPDIR", "/no/such/folder");
  vi.stubEnv("TEMP", "/no/such/folder");
  const { given, wanted, passes } = await walk(ORDERS.shuffled, ALWAYS, 200_000).finally(() => vi.unstubAllEnvs());
  expect(given === wanted).toBe(true);
  expect(passes).toBeGreaterThan(5);
});

test("numbers are spelled as JavaScript spells them, and zero keeps its sign", () => {
  const bytes = Buffer.alloc(LONGEST_NUMBER);
  const spelled = (value) =>
    bytes.toString("latin1", 0, writeNumber(new DataView(bytes.buffer), 0, Float64Array.of(value), 0));
  const values = fc.sample(fc.double(), { numRuns: 5000, seed: 1 }).filter((value) => value !== 0);
  for (let i = 1; i < 50_000; i++) {
    const value = Math.sin(i) * 10 ** ((i % 24) - 8);
    values.push(value, Math.fround(value), Number(value.toPrecision(1 + (i % 17))), i / 1000, i / 1024);
  }
  for (let power = -8; power < 17; power++)
    for (let step = -20; step <= 20; step++)
      values.push(10 ** power * (1 + step * 2 ** -53), 2 ** power * (1 + step * 2 ** -53));
  expect(values.filter((value) => spelled(value) !== String(value))).toEqual([]);
  expect([0, -0, Number.NaN, -Infinity, 2 ** 31].map(spelled)).toEqual(["0", "-0", "NaN", "-Infinity", "2147483648"]);
});
