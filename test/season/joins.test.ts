import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { openLog } from "../../src/index.ts";
import { findCompanions } from "../../src/season/companions.ts";
import { logOf } from "../browser/logs.ts";
import { pitscope, pitscopeJson } from "../support/command.ts";
import { closedAfterTest } from "../support/live.ts";
import { openFile } from "../support/recordings.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { ENABLES, robotLog, stationLog } from "./session-logs.ts";

const VOLTS = "/DSLog/BatteryVoltage";
const pair = (robot = {}, station = {}) => [
  robotLog(scratchFolder(), { name: "robot.wpilog", ...robot }),
  stationLog(scratchFolder(), station),
];
const joined = async (log, ...others) => closedAfterTest(await openLog(log, { with: others }));

describe("two logs are put on one clock", () => {
  it.each([
    ["dates and edges", {}, {}, /dates, corrected by 7\d\d ms from 4 enable edges/],
    ["edges alone", { clockError: null }, {}, /by 4 enable edges.*one has no date/],
    ["dates alone", { enables: null, clockError: 0.01 }, {}, /dates alone/],
    ["edges, when a clock was never set", { clockError: -9e6 }, {}, /make sure that they are of the same session/],
    [
      "edges, when one log missed an enable",
      { enables: ENABLES.slice(2), clockError: null },
      {},
      /2 more are in one log only/,
    ],
    [
      "the date, where the edges repeat",
      { enables: [[20, 22]] },
      {
        enables: [
          [12, 14],
          [20, 22],
          [28, 30],
        ],
      },
      /dates, corrected/,
    ],
  ])("by %s, whichever is opened first", async (_, robotOptions, stationOptions, how) => {
    const [robot, station] = pair(robotOptions, stationOptions);
    const [[forth], [back]] = [(await joined(robot, station)).joined, (await joined(station, robot)).joined];
    expect(Math.abs(forth.offsetUs - 100e6)).toBeLessThan(40_000);
    expect(forth.how).toMatch(how);
    expect(back.offsetUs).toBe(-forth.offsetUs);
  });

  it.each([
    [{ enables: null, clockError: null }, {}, "no enable or disable to compare"],
    [
      { enables: [[20, 22]], clockError: null },
      {
        enables: [
          [12, 14],
          [20, 22],
        ],
      },
      "more than one way",
    ],
    [
      {
        enables: [
          [21, 30],
          [44, 47],
        ],
      },
      {},
      "contradict their dates",
    ],
    [{ enables: null, clockError: 86_400 * 3 }, {}, "3 days apart"],
  ])("or not at all, and never by a guess (%#)", async (robotOptions, stationOptions, why) => {
    const [robot, station] = pair(robotOptions, stationOptions);
    await expect(joined(robot, station)).rejects.toThrow(why);
    expect((await joined(robot, { path: station, offsetUs: 5 })).joined).toEqual([
      { path: station, offsetUs: 5, how: "by hand" },
    ]);
  });

  it("through a third, in any order, with a prefix for names that collide", async () => {
    const folder = scratchFolder();
    const [undated, station] = [robotLog(folder, { clockError: null, name: "a.wpilog" }), stationLog(folder)];
    const dated = robotLog(folder, { enables: null, clockError: 0, name: "b.wpilog" });
    const [one, other] = [
      await joined(undated, dated, station),
      await joined(undated, station, dated, station.replace(".dslog", ".dsevents")),
    ];
    expect(one.joined.map(({ offsetUs }) => offsetUs)).toEqual([100_015_000, 15_000]);
    expect(one.channels).toEqual(other.channels);
    expect(await one.paths("**Intake/amps")).toEqual(["/Intake/amps", "b/Intake/amps"]);
  });
});

it("holds no value past the end of its own log, and continues a name in a log that follows", async () => {
  const part = (value) => logOf(({ put }) => [1, 2].map((seconds) => put("/x", "double", seconds, value)));
  const log = await joined(
    part(1),
    { path: part(2), offsetUs: 10e6 },
    { path: logOf(({ put }) => put("/y", "double", 1, 0)), offsetUs: 20e6 },
  );
  const x = await log.signal("/x");
  expect([...x.timesUs]).toEqual([1e6, 2e6, 11e6, 12e6]);
  expect([1.5e6, 5e6, 11.5e6, 15e6].map(x.heldAt)).toEqual([1, undefined, 2, undefined]);
  expect(log.channels[0]).toMatchObject({ name: "/x", count: 4, firstUs: 1e6, lastUs: 12e6 });
});

describe("--with", () => {
  it("lets formulas, rules and export span the logs", () => {
    const [robot, station] = pair();
    const { stdout, stderr } = pitscope(
      "stats",
      robot,
      "--with",
      station,
      "--signal",
      VOLTS,
      "--when",
      "{/Intake/amps} > 50",
      "--json",
    );
    expect(JSON.parse(stdout)).toMatchObject([{ count: 50, min: 7, max: 7 }]);
    expect(stderr).toMatch(/joined at an offset of 100.015 s, by their dates/);
    const rules = scratchFile(
      "rules.json",
      JSON.stringify({ rules: [{ name: "stall", when: `{${VOLTS}} < 8 and {/Intake/amps} > 50` }] }),
    );
    expect(pitscopeJson("check", robot, "--with", station, "--rules", rules)[0].findings).toContainEqual(
      expect.objectContaining({ rule: "stall", fromUs: 140_015_000, toUs: 141e6 }),
    );
    const out = join(scratchFolder(), "both");
    pitscope(
      "export",
      robot,
      "--with",
      station,
      "--out",
      `${out}.csv`,
      "--signal",
      VOLTS,
      "--signal",
      "/Intake/amps",
      "--period",
      "35",
      "--from",
      "105.5",
      "--to",
      "170",
    );
    expect(readFileSync(`${out}.csv`, "utf8")).toBe(`time,${VOLTS},/Intake/amps\n105.5,12.5,\n140.5,7,90\n`);
    pitscope("export", robot, "--with", station, "--out", `${out}.wpilog`);
    expect(pitscopeJson("stats", `${out}.wpilog`, "--signal", VOLTS, "--when", "{/Intake/amps} > 50")).toMatchObject([
      { count: 50, max: 7 },
    ]);
    expect(pitscope("export", robot, "--with", station, "--out", station, "--format", "csv").status).toBe(1);
  });

  it("asks for an offset where nothing fits, and takes one", () => {
    const [robot, station] = pair({ enables: null, clockError: null });
    expect(pitscope("list", robot, "--with", station)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--offset SECONDS"),
    });
    expect(pitscopeJson("list", robot, "--with", station, "--offset", "-2.5").entries).toContainEqual(
      expect.objectContaining({ name: VOLTS, firstUs: -2.5e6 }),
    );
    expect(pitscope("list", robot, "--offset", "1").status).toBe(2);
  });
});

it("writes struct members, joined signals and formulas as the plain entries that SysId reads", () => {
  const [[robot, station], out] = [pair(), join(scratchFolder(), "sysid.wpilog")];
  const signals = ["/Intake", VOLTS, "={/Intake/amps} * 2"].flatMap((path) => ["--signal", path]);
  expect(pitscope("export", robot, "--with", station, "--out", out, "--plain", ...signals).status).toBe(0);
  expect(pitscopeJson("list", out).entries.map(({ name, type, count }) => [name, type, count])).toEqual([
    ["/Intake/amps", "double", 2751],
    ["/Intake/ticks", "double", 2751],
    [VOLTS, "double", 3500],
    ["Formula:{/Intake/amps} * 2", "double", 2751],
  ]);
});

it("finds a log's companions beside it and in the Driver Station's folder, and no others", async () => {
  const [folder, shared] = [scratchFolder(), scratchFolder()];
  const stationFolder = join(shared, "Documents/FRC/Log Files/DSLogs");
  mkdirSync(stationFolder, { recursive: true });
  vi.stubEnv("PUBLIC", shared);
  const [robot, station] = [robotLog(folder), stationLog(stationFolder)];
  robotLog(folder, { name: "FRC_20260328_162900.wpilog", clockError: 100, enables: null });
  const vendor = robotLog(folder, { name: "canivore_2026-03-28_16-27-20.wpilog", clockError: null });
  expect(await findCompanions(await openFile(robot))).toEqual([{ path: station }, { path: vendor }]);
  vi.unstubAllEnvs();
});
