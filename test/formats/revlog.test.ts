import { parseREVLOG } from "@rev-robotics/revlog-converter";
import fc from "fast-check";
import { expect, it } from "vitest";
import { scratchFile } from "../support/scratch.ts";
import { revFirmware, revFrame, revId, revRecord, statusApi } from "./support/made-logs.mjs";
import { samplesOf, transcoded } from "./support/read-log.ts";

const temperature = (ms, degrees) =>
  revRecord(2, [revFrame(ms, revId(2, statusApi(0), 3), [0, 0, 0, 0, 0, degrees, 0, 0])]);
const temperaturesIn = async (log) => (await samplesOf(log))["REV/Spark-3/MOTOR_TEMPERATURE"];

it("agrees with REV's own converter on every frame of every device", async () => {
  const data = [
    Array(8).fill(0),
    Array(8).fill(255),
    ...fc.sample(fc.array(fc.nat(255), { minLength: 8, maxLength: 8 }), { seed: 1, numRuns: 40, unbiased: true }),
  ];
  const records = [
    [2, 10],
    [12, 5],
    [7, 5],
  ].flatMap(([type, frames]) => [
    revRecord(1, [revFirmware(revId(type, 0x98, 17), [26, 1, 2, 3, 4, 5])]),
    revRecord(9, [Buffer.from("of a later REVLib")]),
    ...data.map((bytes, i) =>
      revRecord(
        2,
        Array.from({ length: frames }, (_, index) =>
          revFrame(4e9 + i * 20 + index, revId(type, statusApi(index), 17), bytes),
        ),
      ),
    ),
  ]);
  const log = scratchFile("a.revlog", Buffer.concat(records));
  await parseREVLOG(log, `${log}.wpilog`);
  const theirs = Object.entries(await samplesOf(`${log}.wpilog`)).filter(([path]) => !/RESERVED|RSVD/.test(path));
  expect(theirs.length).toBeGreaterThan(130);
  expect(await samplesOf(log)).toEqual(Object.fromEntries(theirs));
  expect((await transcoded(log)).warnings).toEqual([]);
});

it.each([
  ["cut", [temperature(1, 30), temperature(2, 31), temperature(3, 32).subarray(0, -3)]],
  ["damaged", [temperature(1, 30), Buffer.alloc(37, 0xa7), temperature(2, 31)]],
  ["damaged", [temperature(1, 30), Buffer.of(0, 77, 9), temperature(2, 31)]],
  ["damaged", [temperature(1, 30), temperature(2, 31), Buffer.alloc(4096)]],
  [
    "frames",
    [temperature(1, 30), revRecord(2, [revFrame(1, revId(2, 6 << 4, 3), Array(8).fill(255))]), temperature(2, 31)],
  ],
])("gives every whole record, and a warning of the kind %s", async (kind, parts) => {
  const log = scratchFile("a.revlog", Buffer.concat(parts));
  expect(await temperaturesIn(log)).toEqual([
    [1000, 30],
    [2000, 31],
  ]);
  expect((await transcoded(log)).warnings).toEqual([expect.stringMatching(new RegExp(`^${kind}: .*offset \\d`))]);
});

it("refuses a file with no frames", async () => {
  await expect(samplesOf(scratchFile("a.revlog", "Some text, by mistake"))).rejects.toThrow("no frame of a REV device");
});
