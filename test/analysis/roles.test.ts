import { expect, it } from "vitest";
import { Roles } from "../../src/analysis/roles/roles.ts";
import { checkTeamRobot } from "../../src/analysis/roles/team-robot.ts";
import { doubles, logOf } from "../browser/logs.ts";
import { openFile } from "../support/recordings.ts";

/** Fifty samples of each channel: `[name, type, value or value at a sample, metadata]`. */
async function rolesOf(channels, robot?) {
  const log = logOf(({ put }) => {
    for (let n = 0; n < 50; n++) {
      for (const [name, type, value, metadata] of channels)
        put(name, type, 1 + n / 50, typeof value === "function" ? value(n) : value, metadata);
    }
  });
  return Roles.of(await openFile(log), robot && checkTeamRobot(robot));
}

const battery = (n) => 12.6 - n / 50;

it.each([
  ["/Robot/MainBatteryVolts", (n) => (n === 7 ? 6553.5 : battery(n))],
  ["NT:/SmartDashboard/Vbat", (n) => (n === 7 ? -6e-109 : battery(n))],
  ["/Electrical/Bus Voltage", battery],
  ["/Power/Main", battery, '{"unit":"V"}'],
  ["REV/Spark-3/VOLTAGE", battery],
])("knows the battery as %s, beside voltages that are none", async (name, value, metadata) => {
  const roles = await rolesOf([
    ["/Battery", "double", 87],
    ["/Shooter/Voltage", "double", (n) => (n < 20 ? 0 : 11)],
    ["/SystemStats/12vRail/Voltage", "double", battery],
    [name, "double", value, metadata],
  ]);
  expect(await roles.paths("battery")).toEqual([name]);
});

it("takes the team's word for its battery under any prefix, and its own choice where a log lacks that", async () => {
  const channels = [
    ["/SystemStats/BatteryVoltage", "double", battery],
    ["NT:/Juice", "double", battery],
  ];
  expect((await (await rolesOf(channels, { battery: "/Juice" })).paths("battery"))[0]).toBe("NT:/Juice");
  expect(await (await rolesOf(channels, { battery: "/Gone" })).paths("battery")).toEqual([channels[0][0]]);
});

it("ranks the robot's pose above other poses", async () => {
  const poses = ["/Auto/TargetPose", "/Vision/Pose", "/Odd", "/Drive/Pose"];
  const roles = await rolesOf([
    ...poses.map((name) => [name, "struct:Pose2d", doubles(1, 2, 3)]),
    ["NT:/Telemetry/Field/Robot", "struct:Pose2d[]", doubles(1, 2, 3)],
  ]);
  expect((await roles.paths("pose")).slice(0, 3)).toEqual(["/Drive/Pose", "NT:/Telemetry/Field/Robot", "/Odd"]);
});

it("counts one copy of a hub's channels, by their labels, and tells motors' currents from limits", async () => {
  const roles = await rolesOf(
    [
      ["/Main/Currents", "double[]", [1, 2]],
      ["/Main/TotalCurrent", "double", 3],
      ["/Copy/Chan0", "double", 1],
      ["/Copy/TotalCurrent", "double", 3],
      ["/Arm/CurrentAmps", "double", 1],
      ["/Arm/CurrentLimitAmps", "double", 40],
      ["/Arm/CurrentAngle", "double", 1],
    ],
    { channels: { 1: "Arm" } },
  );
  expect((await roles.paths("powerChannel")).map((path) => roles.channelName(path))).toEqual([
    "channel 0",
    "channel 1 (Arm)",
  ]);
  expect(await roles.paths("motorCurrent")).toEqual(["/Arm/CurrentAmps"]);
});

it.each([
  [{ version: 2 }, /version/],
  [{ channels: { left: "Drive" } }, /channels\.left/],
  [{ batery: "/V" }, /batery/],
])("refuses the settings %j, and says where", (json, reason) => {
  expect(() => checkTeamRobot(json)).toThrow(reason);
});
