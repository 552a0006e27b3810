import { expect, it } from "vitest";
import { pitscopeJson } from "../../support/command.ts";
import { describeWithPython2027 } from "../../support/python.ts";
import { writeMatchLog2027 } from "../../support/robot-2027.ts";

describeWithPython2027("a log of WPILib 2027", () => {
  it("gives every loop of a match, with its structs, on the clock of the computer's boot", async () => {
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
  });
});
