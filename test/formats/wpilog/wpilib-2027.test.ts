import { expect, it } from "vitest";
import { matchInfo } from "../../../src/analysis/match-info.ts";
import { isOf2027, opModes, robotModes, spansInMode } from "../../../src/analysis/robot-modes.ts";
import { Roles } from "../../../src/analysis/roles/roles.ts";
import { pitscopeJson } from "../../support/command.ts";
import { describeWithPython2027 } from "../../support/python.ts";
import { openFile, valuesOf } from "../../support/recordings.ts";
import { writeMatchLog2027 } from "../../support/robot-2027.ts";

describeWithPython2027("a log of WPILib 2027", () => {
  it("gives a match's loops, modes and faults on the clock of the computer's boot, and passes nothing that it cannot see", async () => {
    const { path, startUs } = await writeMatchLog2027();
    const stats = (signal, ...more) => pitscopeJson("stats", path, "--signal", `NT:${signal}`, ...more)[0];
    // The overrun costs six loops of 750.
    expect(stats("/Telemetry/Speeds/omega")).toMatchObject({ count: 744, first: 0.02, last: 15 });
    expect(stats("/Telemetry/Speeds/omega", "--when", "autonomous")).toMatchObject({ count: 100 });
    expect(stats("/Telemetry/Speeds/omega", "--when", "teleop")).toMatchObject({ count: 214 });
    expect(stats("/Telemetry/Hub/Voltage")).toMatchObject({ min: 6.5 });
    const { entries } = pitscopeJson("list", path);
    expect(entries.find(({ name }) => name === "NT:/Telemetry/Field/Robot")).toMatchObject({
      type: "struct:Pose2d[]",
      lastUs: startUs + 15e6,
    });
    for (const name of ["utility", "test"])
      expect(stats("/Telemetry/Speeds/omega", "--when", name)).toMatchObject({ count: 50 });

    const recording = await openFile(path);
    const at = (timeUs) => Math.round((timeUs - startUs) / 1e5) / 10;
    expect(
      spansInMode(await robotModes(recording), "enabled").map(({ mode, fromUs, toUs }) => [mode, at(fromUs), at(toUs)]),
    ).toEqual([
      ["autonomous", 3, 5],
      ["teleop", 6, 9],
      ["teleop", 9.6, 11],
      ["utility", 12, 13],
    ]);
    expect(await matchInfo(recording)).toMatchObject({ event: "CASJ", match: "Qualification 28", alliance: "red" });
    expect(await opModes(recording)).toEqual([]);
    expect(isOf2027(recording)).toBe(true);
    expect((await (await Roles.of(recording)).paths("pose"))[0]).toBe("NT:/Telemetry/Field/Robot");
    expect(await valuesOf(recording, "messages")).toEqual(["shot 1 fired"]);
    for (const name of ["plain", "robust/value", "fixed"])
      expect(await valuesOf(recording, `NT:/Tunables/${name}`)).toEqual([1]);
    expect(await valuesOf(recording, "NT:/Tunables/Auto/default")).toEqual(["Left"]);

    const [{ findings, unchecked, date }] = pitscopeJson("check", path);
    expect(findings.map(({ rule, fromUs, toUs }) => [rule, at(fromUs), at(toUs)])).toEqual([
      ["brownout", 7, 7.4],
      ["battery-sag", 7, 7.4],
    ]);
    expect(unchecked).toEqual(expect.arrayContaining(["alert", "loop-overrun", "exception", "joystick"]));
    expect(unchecked).not.toContain("ds-contact");
    expect(date).toMatch(/^20\d\d-/);
  });
});
