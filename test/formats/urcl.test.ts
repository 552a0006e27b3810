import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { connect, openLog } from "../../src/index.ts";
import { encodeLinkEvent, LINK_ENTRY } from "../../src/log/link-events.ts";
import { serve } from "../support/browser.ts";
import { pitscope, pitscopeJson } from "../support/command.ts";
import { fuzzing, mutationsOf, SLIP } from "../support/fuzz.ts";
import { closedAfterTest, repeat, startRobot } from "../support/live.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { describeWithPython } from "../support/python.ts";
import { scratchFile } from "../support/scratch.ts";
import { startWpilibServer } from "../support/wpilib-server.ts";
import { littleEndian, statusApi } from "./support/made-logs.mjs";
import { samplesOf } from "./support/read-log.ts";

const item = (api, number, data) => Buffer.concat([littleEndian((api << 6) | number, 2), Buffer.from(data)]);
const frame = (ms, ...rest) => Buffer.concat([littleEndian(ms, 4), item(...rest)]);
const firmware = (number, major) => item(0x98, number, [major, 1, 0, 2, 0, 0]);
const floats = (...values) => new Uint8Array(Float32Array.from(values).buffer);

function urcl(revision, records, offsetUs = 0) {
  const writer = new WpilogWriter();
  const connected = encodeLinkEvent({ event: "connected", address: "", offsetUs, restarted: false });
  if (offsetUs) writer.append(writer.start(LINK_ENTRY, "json"), 2, connected);
  const start = (role) => [role, writer.start(`NT:/URCL/Raw/${role}`, `URCLr${revision}_${role.toLowerCase()}`)];
  const ids = new Map(["Periodic", "Persistent", "Aliases"].map(start));
  for (const [role, ...items] of records)
    writer.append(ids.get(role), 1e6, Buffer.concat(items.map((one) => Buffer.from(one))));
  return writer.take();
}

const REVISION_3 = [
  ["Aliases", '{"17":"Intake"}'],
  ["Periodic", frame(1, statusApi(2), 3, floats(9, 9))],
  ["Persistent", firmware(3, 26), firmware(17, 25), firmware(4, 24)],
  ["Periodic", ...[3, 17, 4].map((number) => frame(900 + number, statusApi(2), number, floats(number, -0.5)))],
  [
    "Periodic",
    frame(950, statusApi(0), 3, [0xff, 0x7f, 0xff, 0x0f, 0, 40, 0, 0]),
    frame(960, statusApi(1), 3, [8, 0, 1, 0, 0, 0, 0, 0]),
  ],
];

it("reads revision 3 at each frame's own time, once its device is known", async () => {
  const signals = await samplesOf(scratchFile("a.wpilog", urcl(3, REVISION_3)));
  expect(signals).toMatchObject({
    "NT:/URCL/Spark-3/PrimaryEncoderVelocity": [[903_000, 3]],
    "NT:/URCL/Intake/PrimaryEncoderPosition": [[917_000, -0.5]],
    "NT:/URCL/Intake/Firmware": [[1e6, "25.1.2"]],
    "NT:/URCL/Spark-3/AppliedOutput": [[950_000, 1]],
    "NT:/URCL/Spark-3/InputVoltage": [[950_000, expect.closeTo(30)]],
    "NT:/URCL/Spark-3/Fault/CANFault": [[960_000, true]],
    "NT:/URCL/Spark-3/Warning/BrownoutWarning": [[960_000, true]],
  });
  expect(signals).not.toHaveProperty(["NT:/URCL/Spark-4/PrimaryEncoderVelocity"]);
});

it("reads revision 2, with a Flex's position between -1 and 1", async () => {
  const model = (number, id) => item(0x39b, number, [id, 0x21, 0, 0, 0, 0]);
  const position = (ms, value, fraction) => frame(ms, 0x62, 1, [...floats(value), ...littleEndian(fraction, 4)]);
  const log = urcl(2, [
    ["Persistent", firmware(1, 24), model(1, 0x59), firmware(2, 24), model(2, 0x58)],
    [
      "Periodic",
      position(10, -0.25, 16384),
      position(20, 3000, 65535),
      frame(30, 0x61, 2, [...floats(60), 0, 0, 0x06, 0x14]),
    ],
    ["Periodic", frame(40, 0x65, 2, floats(0.5, 0)), frame(50, 0x66, 2, floats(7, 0))],
  ]);
  const signals = await samplesOf(scratchFile("a.wpilog", log));
  expect(signals).toMatchObject({
    "NT:/URCL/SparkFlex-1/MotorPositionRotations": [
      [10_000, -0.25],
      [20_000, 2999 + 65535 / 65536],
    ],
    "NT:/URCL/SparkMax-2/BusVoltage": [[30_000, 12]],
    "NT:/URCL/SparkMax-2/MotorCurrentAmps": [[30_000, 10]],
    "NT:/URCL/SparkMax-2/AbsoluteEncoder/PositionRotations": [[40_000, 0.5]],
    "NT:/URCL/SparkMax-2/AbsoluteEncoder/VelocityRPM": [[50_000, 7]],
  });
  expect(signals).not.toHaveProperty(["NT:/URCL/SparkMax-2/MotorTemperatureC"]);
});

it("puts a recording's frames on the recording's clock", async () => {
  const signals = await samplesOf(scratchFile("a.wpilog", urcl(3, REVISION_3, 50_000)));
  expect(signals["NT:/URCL/Spark-3/PrimaryEncoderVelocity"]).toEqual([[953_000, 3]]);
});

it.each(["**", "NT:/URCL/Intake/**"])("lists only the log's own records, and exports %s once", async (glob) => {
  const log = scratchFile("a.wpilog", urcl(3, REVISION_3));
  expect(pitscopeJson("list", log)).toMatchObject({ records: 5, entries: { length: 3 } });
  expect(pitscope("export", log, "--signal", glob, "--out", `${log}.wpilog`).status).toBe(0);
  expect((await samplesOf(`${log}.wpilog`))["NT:/URCL/Intake/PrimaryEncoderVelocity"]).toEqual([[917_000, 17]]);
});

it("survives any damage to its records", async () => {
  const file = scratchFile("a.wpilog", "");
  const property = fc.asyncProperty(mutationsOf(urcl(3, REVISION_3)), async (bytes) => {
    writeFileSync(file, bytes);
    const log = await openLog(file).catch((error) => error);
    if (log instanceof Error) return void expect(log.message).not.toMatch(SLIP);
    await log.paths();
    expect(log.warnings.join("\n")).not.toMatch(SLIP);
    await log.close();
  });
  await fc.assert(property, fuzzing(150));
});

it("is asked for by its raw topics while a Spark is on screen, and has no value while none is", async () => {
  const robot = await startRobot();
  const page = await connectAsPage((await serve([`127.0.0.1:${robot.port}`])).url);
  const [source, paths] = [1, ["/URCL/Intake/PrimaryEncoderVelocity"]];
  await page.request("watch", { source, paths });
  await page.request("setLinkMode", { source, mode: "on-screen" });
  robot.publish("/Other", "double");
  await expect.poll(() => page.request("unasked", { source, paths: ["/Other"] })).toHaveLength(1);
  const publish = (role) => robot.publish(`/URCL/Raw/${role}`, `URCLr3_${role.toLowerCase()}`);
  robot.set(publish("Aliases"), Buffer.from('{"3":"Intake"}'));
  robot.set(publish("Persistent"), firmware(3, 26));
  const periodic = publish("Periodic");
  let velocity = 60;
  repeat(20, () => robot.set(periodic, frame(Math.floor(robot.nowUs() / 1000), statusApi(2), 3, floats(velocity, 2))));
  const held = async () => (await page.request("values", { source, paths }))[0]?.number;
  await expect.poll(held).toBe(60);
  velocity = 70;
  await expect.poll(held).toBe(70);

  await page.request("watch", { source, paths: [] });
  await expect.poll(held).toBeUndefined();
  velocity = 80;
  await page.request("watch", { source, paths });
  await expect.poll(held).toBe(80);
});

describeWithPython("live, from WPILib's server", () => {
  it("gives a Spark's signals", async () => {
    const server = closedAfterTest(await startWpilibServer());
    await server.set("/URCL/Raw/Persistent", "URCLr3_persistent", firmware(3, 26));
    const robot = closedAfterTest(await connect(server.address));
    await expect.poll(() => robot.paths("**/Firmware")).toEqual(["NT:/URCL/Spark-3/Firmware"]);
    await server.set("/URCL/Raw/Periodic", "URCLr3_periodic", frame(900, statusApi(2), 3, floats(60, 2)));
    const velocities = async () => [...(await robot.signal("NT:/URCL/Spark-3/PrimaryEncoderVelocity")).values];
    await expect.poll(velocities).toEqual([60]);
  });
});
