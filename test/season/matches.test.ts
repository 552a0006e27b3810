import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, it } from "vitest";
import { MatchReader } from "../../src/season/matches.ts";
import { logOf } from "../browser/logs.ts";
import { away, driving, hubAmps, lasting, named, resting, writePair } from "../formats/support/made-event.mjs";
import { reported, START_MS } from "../formats/support/made-logs.mjs";
import { pitscope, pitscopeJson } from "../support/command.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";

const read = (folder, reader = new MatchReader()) => reader.read([folder], { rules: [] });
const serious = ({ findings }) => findings.filter(({ severity }) => severity !== "info").map(({ rule }) => rule);
const play = (seconds, more = {}, restVolts = 12.5) =>
  lasting(seconds, (n) => driving({ 0: (n % 2) * 100, ...more }, restVolts));

/** Enabled from 3 s to 7 s, and started at an hour of the event. */
const writeMatch = (folder, hour, match, more = {}, restVolts = 12.5) =>
  writePair(
    folder,
    hour * 3600,
    [...lasting(3, resting(restVolts)), ...play(4, more, restVolts), ...lasting(1, resting())],
    [[0, named(match)]],
  );

/** The same four seconds as a robot logs them, from 103 s on its own clock. */
function writeRobotLog(folder, name, { hour, number }) {
  const log = logOf(({ put }) => {
    if (hour !== undefined) put("systemTime", "int64", 100, (START_MS + hour * 3600e3) * 1000);
    if (number) put("NT:/FMSInfo/MatchType", "int64", 100, 2);
    if (number) put("NT:/FMSInfo/MatchNumber", "int64", 100, number);
    for (let n = 0; n < 400; n++) {
      const [at, isEnabled] = [100 + n / 50, n >= 150 && n < 350];
      const amps = isEnabled ? (n % 2) * 100 : 0;
      put("DS:enabled", "boolean", at, isEnabled);
      put("/PowerDistribution/Voltage", "double", at, 12.5 - amps * 0.02);
      put("/PowerDistribution/ChannelCurrent", "double[]", at, [amps, 0]);
      if (n === 0) put("console", "string", at, "Robot program starting");
      put("/Angle", "double", at, n < 300 ? n : Number.NaN);
    }
  });
  copyFileSync(log, join(folder, name));
}

it("gathers a match's files, and gives its figures and causes across a reboot", () => {
  const folder = scratchFolder();
  const match = [[0, named("Qualification 10")]];
  const brownout = lasting(0.5, { volts: 6.5, status: ["DSDisabled", "Brownout"], amps: hubAmps({ 9: 125, 0: 75 }) });
  const boot = [0.1, "Warning <Code> 44007 <secondsSinceReboot> 2.0\r<Description>FRC: Time since robot boot."];
  const files = [
    writePair(folder, 0, [...lasting(5, resting(12.75)), ...lasting(1.5, resting(11.75))], match),
    writePair(folder, 700, [...lasting(0.1, resting(11.75)), ...play(2), ...brownout, ...lasting(2, away)], match),
    writePair(folder, 730, [...play(2), ...lasting(1, resting())], [...match, boot]),
  ];
  writePair(folder, 2000, play(1));
  writePair(folder, 3000, lasting(1, resting()), [[0, named("Elimination 1")]]);
  const robot = scratchFile("robot.json", JSON.stringify({ channels: { 9: "Shooter" } }));

  const [played, unplayed, ...rest] = pitscopeJson("matches", folder, "--robot", robot);
  expect(rest).toEqual([]);
  expect(unplayed).toMatchObject({
    match: "Elimination 1",
    played: false,
    figures: { minVolts: null, peakAmps: null },
  });
  expect(played).toMatchObject({
    match: "Qualification 10",
    played: true,
    files: files.flatMap((path) => [path, path.replace(/dslog$/, "dsevents")]),
    figures: { restVolts: 11.75, minVolts: 6.5, peakAmps: 200, brownoutSeconds: 0.5 },
  });

  expect(serious(played)).toEqual(["brownout", "ds-contact", "battery-low", "battery-sag"]);
  expect(played.findings[0].message).toContain("channel 9 (Shooter) at 125 A");
  expect(played.findings[0].evidence).toEqual(
    ["Status/Brownout", "BatteryVoltage", "PowerDistributionCurrents/9", "PowerDistributionCurrents/0"].map(
      (name) => `/DSLog/${name}`,
    ),
  );
  expect(played.findings[1].message).toMatch(/lost for 27\.4 s\. The controller rebooted/);

  const { status, stdout, stderr } = pitscope("matches", folder, "--fail-on", "error");
  expect([status, stderr]).toEqual([1, expect.stringContaining("naming no match: 1 ")]);
  expect(stdout).toMatch(/Qualification 10 .* 11\.75 +6\.50 +200 +0\.50/);
});

it("joins the robot's logs to the Driver Station's, by their match or their time, and reads them alone too", async () => {
  const folder = scratchFolder();
  writeMatch(folder, 0, "Qualification 1");
  writeMatch(folder, 1, "Qualification 2");
  writeRobotLog(folder, "named.wpilog", { hour: 0, number: 1 });
  writeRobotLog(folder, "unnamed.wpilog", { hour: 1 });
  writeRobotLog(folder, "alone.wpilog", { hour: 2, number: 3 });
  writeRobotLog(folder, "workshop.wpilog", { hour: 9 });
  const { rows, others, problems } = await read(folder);
  expect([others.map((path) => basename(path)), problems]).toEqual([["workshop.wpilog"], []]);
  expect(rows.map(({ files }) => files.length)).toEqual([3, 3, 1]);
  expect(rows.map(({ findings }) => findings.map(({ rule, fromUs }) => [rule, fromUs]))).toEqual([
    [["nan", 6e6]],
    [["nan", 6e6]],
    [["nan", 106e6]],
  ]);
  for (const { figures } of rows)
    expect(figures).toEqual({
      restVolts: 12.5,
      minVolts: 10.5,
      peakAmps: 100,
      brownoutSeconds: 0,
      milliohms: 20,
      meanAmps: 50,
    });
});

it("loses nothing to a broken file, a copy, a log that fits no other, or another event's match of the same name", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "backup"));
  for (const place of [folder, join(folder, "backup")]) writeMatch(place, 0, "Qualification 1");
  writeMatch(folder, 24 * 7, "Qualification 1");
  writeFileSync(join(folder, "empty.dslog"), "");
  const odd = logOf(({ put }) => {
    put("NT:/FMSInfo/MatchType", "int64", 1, 2);
    put("NT:/FMSInfo/MatchNumber", "int64", 1, 1);
    put("console", "string", 2, "Unhandled exception: java.lang.Error");
  });
  copyFileSync(odd, join(folder, "odd.wpilog"));
  const { rows, problems } = await read(folder);
  expect(rows.map(({ files, figures }) => [files.length, figures.meanAmps])).toEqual([
    [4, 50],
    [3, 50],
  ]);
  expect(rows[0].open.joins).toEqual([]);
  expect(rows[1].findings).toMatchObject([{ rule: "exception", log: join(folder, "odd.wpilog") }]);
  expect(problems).toEqual([expect.stringContaining("empty.dslog"), expect.stringMatching(/one by one.*odd\.wpilog/)]);
});

it("marks what stands out, and works out anew only what has changed", async () => {
  const folder = scratchFolder();
  const reader = new MatchReader();
  const creeping = [4, 4.5, 4, 5.5, 7, 9];
  for (const [n, amps] of creeping.entries())
    writeMatch(
      folder,
      n,
      `Qualification ${n + 1}`,
      { 5: amps, 6: n === 1 ? 20 : 3, 7: n === 2 ? 0 : 3 },
      n === 3 ? 11.5 : 12.5,
    );
  const marks = ({ rows }) =>
    rows.map(({ standouts }) =>
      standouts.map(({ figure, path, kind }) => `${path?.split("/").at(-1) ?? figure} ${kind}`),
    );
  const first = await read(folder, reader);
  expect(marks(first)).toEqual([
    [],
    ["meanAmps high", "6 high"],
    ["7 low"],
    ["restVolts low", "minVolts low"],
    ["5 creep"],
    ["5 creep"],
  ]);

  writePair(folder, 5 * 3600 + 60, lasting(1, resting()), [[0, named("Qualification 6")]]);
  writeMatch(folder, 6, "Qualification 7");
  const again = await read(folder, reader);
  expect(again.rows.map(({ figures }, i) => figures === first.rows[i]?.figures)).toEqual([
    true,
    true,
    true,
    true,
    true,
    false,
    false,
  ]);
  expect(again.rows[5].files).toHaveLength(4);
  const labelled = await reader.read([folder], { rules: [], robot: { version: 1, channels: { 6: "Intake" } } });
  expect(labelled.rows[1].standouts.at(-1).message).toContain("channel 6 (Intake)");
});

it("refuses a folder of more than 10,000 folders, as a whole disk is", () => {
  const folder = scratchFolder();
  for (let n = 0; n < 10_000; n++) mkdirSync(join(folder, String(n)));
  const { status, stderr } = pitscope("matches", folder);
  expect([status, stderr]).toEqual([1, expect.stringContaining("more than the limit of 10000 folders")]);
});

it("finds the same in a Driver Station's changes as in all of its records, also where contact never returns", () => {
  const folder = scratchFolder();
  const steady = lasting(2, driving({ 3: 40 }, 12.5));
  const records = [
    ...lasting(3, resting()),
    ...play(2),
    ...steady,
    ...lasting(2, away),
    ...steady,
    ...lasting(30, away),
  ];
  writePair(folder, 0, records, [[0, named("Qualification 1")]]);
  const [row] = pitscopeJson("matches", folder);
  expect(serious(row)).toContain("ds-contact");
  expect([row]).toEqual(pitscopeJson("matches", folder, "--option", "dslog.samples=all"));
});

it("tells what went wrong in a match that was not played, and how a report's logs were joined", () => {
  const folder = scratchFolder();
  const crash = reported("1.000", 1, 1, "Unhandled exception: NullPointerException", "Arm.java:1");
  writePair(folder, 0, lasting(3, resting()), [
    [0, named("Qualification 1")],
    [1, crash],
  ]);
  writePair(folder, 10, lasting(3, resting()), [[0, named("Qualification 1")]]);
  const report = join(scratchFolder(), "event.html");
  expect(pitscope("matches", folder, "--html", report).stdout).toMatch(/not played.*error .*NullPointerException/s);
  expect(readFileSync(report, "utf8")).toMatch(/<li class="error">.*NullPointerException.*is joined at 10\.000 s, by/s);
});
