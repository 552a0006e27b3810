// On a competition field only what is on screen is asked for. Nothing may then be assumed of the rest.
import { appendFileSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { logOf } from "../browser/logs.ts";
import { serve } from "../support/browser.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest, repeat, startRobot } from "../support/live.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { scratchFile } from "../support/scratch.ts";

const source = 1;
const [IN_PIT, ON_FIELD, IN_MATCH] = [32, 48, 49];

async function startProgram(word, options = undefined) {
  const robot = await startRobot(options);
  const topics = new Map();
  const put = (name, type, value, timeUs = robot.nowUs()) => {
    if (!topics.has(name)) topics.set(name, robot.publish(name, type));
    robot.set(topics.get(name), value, timeUs);
  };
  const drop = (name) => {
    robot.unpublish(topics.get(name));
    topics.delete(name);
  };
  const control = (value) => put("/FMSInfo/FMSControlData", "int", value);
  control(word);
  return { robot, put, drop, control };
}

async function open({ port }) {
  const page = await connectAsPage((await serve([`127.0.0.1:${port}`])).url);
  const ask = (route, params = {}) => page.request(route, { source, ...params });
  const held = async (...paths) => (await ask("values", { paths })).map((value) => value?.number);
  const narrowed = () => expect.poll(async () => (await page.status()).gaps.length).toBeGreaterThan(0);
  const verdictOf = async (name) => {
    const { findings, passed } = await ask("pitCheck");
    return findings.find(({ rule }) => rule === name)?.message ?? (passed.includes(name) ? "passed" : "not known");
  };
  return { page, ask, held, narrowed, verdictOf };
}

test("a topic that was never asked for is not shown as its twin, and still plays its role", async () => {
  const { robot, put } = await startProgram(ON_FIELD);
  const { ask, held, narrowed } = await open(robot);
  await narrowed();
  put("/AdvantageKit/Arm/Angle", "double", 111);
  put("/Arm/Angle", "double", 222);
  put("/SystemStats/BatteryVoltage", "double", 12.5);
  put("/PDH/TotalCurrent", "double", 3);
  await ask("watch", { paths: ["NT:/AdvantageKit/Arm/Angle"] });
  await expect.poll(() => held("NT:/AdvantageKit/Arm/Angle", "NT:/Arm/Angle")).toEqual([111, undefined]);
  await ask("watch", { paths: ["NT:/AdvantageKit/Arm/Angle", "NT:/Arm/Angle"] });
  await expect.poll(() => held("NT:/AdvantageKit/Arm/Angle", "NT:/Arm/Angle")).toEqual([111, 222]);
  expect(await ask("roles")).toMatchObject({
    paths: { battery: ["NT:/SystemStats/BatteryVoltage"] },
    wholeCurrent: "NT:/PDH/TotalCurrent",
  });
});

test("the pit check passes nothing that left the screen, and hears the only topic on it stop", async () => {
  const { robot, put, control } = await startProgram(IN_PIT);
  let beats = 0;
  repeat(20, () => put("/SystemStats/BatteryVoltage", "double", 12.7));
  const stopCamera = repeat(20, () => put("/limelight/hb", "double", ++beats));
  const { ask, held, narrowed, verdictOf } = await open(robot);
  await ask("watch", { paths: ["/limelight/hb"] });
  await expect.poll(() => verdictOf("battery-low")).toBe("passed");
  control(ON_FIELD);
  await narrowed();
  const beatsOn = async () => expect.poll(async () => (await held("/limelight/hb"))[0]).toBeGreaterThan(beats + 10);
  await beatsOn();
  control(IN_MATCH);
  await beatsOn();
  expect([await verdictOf("battery-low"), await verdictOf("nan")]).toEqual(["not known", "not known"]);
  stopCamera();
  await expect.poll(() => verdictOf("device-lost")).toContain("limelight stopped answering, and did not come back");
});

test("a default that replaces a topic of another type is the value, and not the old one again", async () => {
  const { robot, put, drop } = await startProgram(IN_PIT);
  put("/K", "double", 5.5);
  const { held } = await open(robot);
  await expect.poll(() => held("/K")).toEqual([5.5]);
  drop("/K");
  await expect.poll(() => held("/K")).toEqual([undefined]);
  put("/K", "int", 9, 0);
  await expect.poll(() => held("/K")).toEqual([9]);
});

test("defaults survive a redeploy on a clock that runs on: new ones, late ones and those off screen", async () => {
  const first = await startProgram(IN_PIT, { startUs: 50e6 });
  first.put("/Constant", "double", 1, 40e6);
  for (const name of ["/Late", "/OffScreen"]) first.put(name, "double", 0.25, 0);
  const proxy = closedAfterTest(await startLinkProxy(first.robot.port));
  const { page, ask, held, narrowed } = await open(proxy);
  await expect.poll(() => held("/Constant", "/Late", "/OffScreen")).toEqual([1, 0.25, 0.25]);
  await ask("watch", { paths: ["/Constant", "/Late", "/New"] });
  await ask("setLinkMode", { mode: "on-screen" });
  await narrowed();
  await expect.poll(() => held("/Constant", "/OffScreen")).toEqual([1, undefined]);

  await first.robot.close();
  await expect.poll(async () => (await page.status()).link.state).toBe("lost");
  const second = await startProgram(IN_PIT, { startUs: first.robot.nowUs() });
  second.put("/Constant", "double", 1);
  second.put("/New", "double", 3, 0);
  second.put("/OffScreen", "double", 0.25, 0);
  proxy.targetPort = second.robot.port;
  await expect.poll(async () => (await page.status()).restartsUs).toHaveLength(1);
  second.put("/Late", "double", 0.25, 0);
  await ask("watch", { paths: ["/Late", "/New", "/OffScreen"] });
  await expect.poll(() => held("/Late", "/New", "/OffScreen")).toEqual([0.25, 3, 0.25]);
});

test("a log that is still being written is not damaged for ending inside a record", async () => {
  const whole = readFileSync(
    logOf(({ put }) => {
      for (let n = 0; n < 2000; n++) put("/Count", "double", 20 + n / 50, n);
    }),
  );
  let size = 1000;
  const path = scratchFile("growing.wpilog", whole.subarray(0, size));
  const page = await connectAsPage((await serve([path])).url);
  const damage = async () => (await page.request("pitCheck", { source })).findings.map(({ rule }) => rule);
  await expect.poll(damage).toEqual(["log-damage"]);
  // Each record has 15 bytes, so it goes on ending inside one.
  repeat(100, () => {
    appendFileSync(path, whole.subarray(size, size + 15));
    size += 15;
  });
  await expect.poll(damage).toEqual([]);
});
