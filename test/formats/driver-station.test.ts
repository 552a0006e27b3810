import { appendFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parseControl, readHeader } from "../../src/formats/wpilog/records.ts";
import { openStore } from "../../src/log/open-store.ts";
import { pitscopeJson } from "../support/command.ts";
import { scratchFile } from "../support/scratch.ts";
import { dsevents, dslog, printed, reported } from "./support/made-logs.mjs";
import { samplesOf, transcoded, valuesIn } from "./support/read-log.ts";

const eventsOf = (log) => log.replace(/dslog$/, "dsevents");
const ramp = (count, step) => Array.from({ length: count }, (_, i) => (i < 20 ? i * step : i / 16));
const falling = (count) => Array.from({ length: count }, (_, i) => ({ volts: 12 - i / 4, amps: ramp(24, 1) }));

function pair(records, events) {
  const log = scratchFile("2026_03_28 12_27_16 Sat.dslog", dslog(records));
  writeFileSync(eventsOf(log), dsevents(events));
  return log;
}

it("reads each field, and the date cut to the second", async () => {
  const log = scratchFile(
    "a.DSLOG",
    dslog([{ volts: 12.25, loss: 5, status: ["DSAuto", "Watchdog"] }, { loss: -3 }, { loss: 90 }]),
  );
  const signals = await samplesOf(log);
  expect(signals["/DSLog/BatteryVoltage"]).toEqual([
    [0, 12.25],
    [20_000, 12.5],
    [40_000, 12.5],
  ]);
  expect(valuesIn(signals["/DSLog/PacketLoss"])).toEqual([0.2, 0, 1]);
  const first = (name) => signals[`/DSLog/${name}`][0][1];
  expect(["TripTimeMS", "CPUUtilization", "CANUtilization"].map(first)).toEqual([3.5, 0.5, 0.25]);
  expect(["DSAuto", "Watchdog", "DSTeleop", "Brownout"].map((name) => first(`Status/${name}`))).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(pitscopeJson("stats", log, "--signal", "/DSLog/TripTimeMS")[0].date).toMatch(/^2026-03-28T16:27:16/);
});

it.each([24, 16])("reads %i currents, up to their highest, from a board that appears late", async (channels) => {
  const amps = ramp(channels, 6.625).with(1, 127.875);
  const signals = await samplesOf(scratchFile("a.dslog", dslog([{}, { amps }])));
  expect(amps.map((_, i) => signals[`/DSLog/PowerDistributionCurrents/${i}`])).toEqual(
    amps.map((one) => [[20_000, one]]),
  );
});

it("ends the voltage while contact is lost", async () => {
  const log = scratchFile("a.dslog", dslog([{ volts: 12 }, { volts: null }, { volts: 37.375 }, { volts: 11 }]));
  const signals = await samplesOf(log);
  expect(signals["/DSLog/BatteryVoltage"]).toEqual([
    [0, 12],
    [60_000, 11],
  ]);
  expect(signals["/DSLog/Contact"]).toEqual([
    [0, true],
    [20_000, false],
    [60_000, true],
  ]);

  const { bytes } = await transcoded(log);
  const [view, finishes] = [new DataView(bytes.buffer, bytes.byteOffset), []];
  for (let at = 12 + bytes.readUInt32LE(8); at < bytes.length; ) {
    const { id, start, size, timeUs } = readHeader(bytes, view, at);
    at = start + size;
    if (id === 0 && parseControl(bytes.subarray(start, at)).kind === "finish") finishes.push(timeUs);
  }
  expect(finishes).toEqual([20_000]);
});

it("takes modes from the Driver Station, and stays enabled through a brownout", async () => {
  const statuses = [["DSDisabled", "DSAuto"], ["DSAuto"], ["DSDisabled", "Brownout"], ["DSTeleop"], [], ["DSDisabled"]];
  const signals = await samplesOf(scratchFile("a.dslog", dslog(statuses.map((status) => ({ status })))));
  expect(signals["/DSLog/Mode/Enabled"]).toEqual([
    [0, false],
    [20_000, true],
    [100_000, false],
  ]);
  expect(signals["/DSLog/Mode/Autonomous"]).toEqual([
    [0, false],
    [20_000, true],
    [60_000, false],
  ]);
  expect(signals["/DSLog/Mode/Test"]).toEqual([
    [0, false],
    [80_000, true],
    [100_000, false],
  ]);
});

it("gives separate messages, oldest first, and the first match named, whichever file is opened", async () => {
  const stack = "\tat Robot.<init>(Robot.java:3)\n\tat Main.main(Main.java:1)\n";
  const log = pair(falling(2), [
    [-1, "Info 26.0Info FMS Event Name: NCPEM"],
    [10, "FMS Connected:   None - 0:0, Field Time: 26/3/28 16:27:4"],
    [20, "FMS Connected:   Qualification - 52:1, Field Time: 26/3/28 16:27:5"],
    [
      30,
      printed("01:00.100", "last") +
        reported("59.900", 1, -8, "Too old", "Talon 1", stack) +
        printed("-00.500", "first"),
    ],
    [40, "Warning <Code> 44007 <secondsSinceReboot> 27.4\r\n<Description>FRC: Time since robot boot."],
    [50, Buffer.of(0x61, 0xff, 0x62)],
    [60, "FMS Connected:   Elimination - 3:1, Field Time: 26/3/28 16:27:6"],
  ]);
  const signals = await samplesOf(log);
  expect(signals["/DSEvents"].filter(([, text]) => !text.startsWith("FMS"))).toEqual([
    [0, "Info 26.0"],
    [0, "Info FMS Event Name: NCPEM"],
    [30_000, "first"],
    [30_000, "Error -8: Too old\n\tat Talon 1\n\tat Robot.<init>(Robot.java:3)\n\tat Main.main(Main.java:1)"],
    [30_000, "last"],
    [40_000, "Warning 44007: FRC: Time since robot boot. secondsSinceReboot 27.4"],
    [50_000, "a\ufffdb"],
  ]);
  expect(valuesIn(signals["/DSLog/ReportCode"])).toEqual([-8, 44007]);
  const match = ["EventName", "MatchType", "MatchNumber"].map((name) => valuesIn(signals[`/DSLog/Match/${name}`]));
  expect(match).toEqual([["NCPEM"], [2], [52]]);
  expect(await samplesOf(eventsOf(log))).toEqual(signals);
});

it("gives every whole record of cut files, and a warning", async () => {
  const log = scratchFile("a.dslog", dslog(falling(3)).subarray(0, -5));
  writeFileSync(
    eventsOf(log),
    dsevents([
      [1, "one"],
      [2, "two"],
    ]).subarray(0, -1),
  );
  const signals = await samplesOf(log);
  expect([valuesIn(signals["/DSLog/BatteryVoltage"]), valuesIn(signals["/DSEvents"])]).toEqual([[12, 11.75], ["one"]]);
  expect((await transcoded(log)).warnings).toEqual([expect.stringMatching(/^cut: .*offset 114.*1 more/)]);
});

it.each([0, 0xee])("keeps the times of the records after bytes of %i, and sees no brownout in those", async (fill) => {
  const log = scratchFile("a.dslog", dslog(falling(10)).fill(fill, 20 + 2 * 47, 20 + 4 * 47));
  const signals = await samplesOf(log);
  expect(signals["/DSLog/BatteryVoltage"]).toEqual([0, 1, 4, 5, 6, 7, 8, 9].map((i) => [i * 20_000, 12 - i / 4]));
  expect(valuesIn(signals["/DSLog/Status/Brownout"])).not.toContain(true);
  expect((await transcoded(log)).warnings).toEqual([expect.stringMatching(/^damaged: .*94 bytes from offset 114/)]);
});

it("reads on after damaged events, and without a companion that is no log", async () => {
  const log = scratchFile("a.dslog", "rubbish, and more than a header of it");
  writeFileSync(
    eventsOf(log),
    dsevents([
      [1, "one"],
      [2, "two"],
      [3, "three"],
    ]).fill(0xee, 43, 50),
  );
  expect(valuesIn((await samplesOf(log))["/DSEvents"])).toEqual(["one", "three"]);
  expect((await transcoded(log)).warnings.map((text) => text.split(":")[0])).toEqual(["companion", "damaged"]);
});

it("refuses another version, and knows a renamed log by its content", async () => {
  await expect(samplesOf(scratchFile("a.dslog", dslog([{}]).fill(3, 3, 4)))).rejects.toThrow("version 3");
  expect(await samplesOf(scratchFile("a.bin", dslog(falling(2))))).toHaveProperty(["/DSLog/BatteryVoltage"]);
  expect(await samplesOf(scratchFile("b.bin", dsevents([[1, "one"]])))).toHaveProperty(["/DSEvents"]);
});

it.each([
  ["grown", (log) => appendFileSync(log, dslog([{}]).subarray(20))],
  ["grown", (log) => writeFileSync(eventsOf(log), dsevents([]))],
  ["rewritten", (log) => writeFileSync(log, dslog([{ volts: 9 }]))],
])("reports its files as %s", async (change, edit) => {
  const log = scratchFile("a.dslog", dslog([{}]));
  const store = openStore(log, {});
  await store.prepare();
  expect(store.change()).toBeUndefined();
  edit(log);
  expect(store.change()).toBe(change);
  store.close();
});

it("has modes, a match's name and a gap, as a robot's log has", () => {
  const records = [
    { volts: 12 },
    { volts: 9, status: ["DSAuto"] },
    { volts: null },
    { volts: 11, status: ["DSTeleop"] },
  ];
  const log = pair(records, [[1, "FMS Connected:   Qualification - 52:1, Field Time: 26/3/28 16:27:5"]]);
  const [row] = pitscopeJson("stats", log, "--signal", "/DSLog/BatteryVoltage", "--when", "autonomous");
  expect(row).toMatchObject({ count: 1, min: 9, match: "Qualification 52" });
});
