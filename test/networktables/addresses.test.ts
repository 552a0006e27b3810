import { expect, test } from "vitest";
import { isRobotAddress, parseRobotAddress } from "../../src/networktables/addresses.ts";

test("a team number stands for its roboRIO and its SystemCore, by radio, USB and name", () => {
  const { hosts, port, team } = parseRobotAddress("254");
  expect({ port, team }).toEqual({ port: 5810, team: 254 });
  expect(hosts).toEqual(
    expect.arrayContaining(["10.2.54.2", "172.22.11.2", "172.26.0.1", "172.27.0.1", "172.30.0.1", "robot.local"]),
  );
  expect(hosts).toContain("roboRIO-254-FRC.local");
});

test.each([
  ["1", "10.0.1.2", 5810],
  ["10015", "10.100.15.2", 5810],
  [" 6328:6810 ", "10.63.28.2", 6810],
  ["sim", "127.0.0.1", 5810],
  ["localhost:1234", "127.0.0.1", 1234],
  ["roborio-9-frc.local", "roborio-9-frc.local", 5810],
  ["10.2.54.2:5811", "10.2.54.2", 5811],
  ["[::1]:99", "::1", 99],
])("%s is first looked for at %s, port %i", (text, host, port) => {
  const address = parseRobotAddress(text);
  expect([address.hosts[0], address.port]).toEqual([host, port]);
});

test.each([
  "",
  "0",
  "25600",
  "10.2.54",
  "10.2.54.256",
  "robot:0",
  "robot:70000",
  "match.wpilog",
  "C:\\a",
  "a/b",
  "a b",
])("%j is no address", (text) => {
  expect(isRobotAddress(text)).toBe(false);
  expect(() => parseRobotAddress(text)).toThrow("team number");
});
