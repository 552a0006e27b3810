// Decoders as a script meets them: through the built command, on logs.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { LogRecording } from "../../src/recording/log-recording.ts";
import { coprocessorSchemas, coprocessorTopics } from "../../src/simulator/coprocessor-channels.ts";
import { pvaDescription, pvaUpdate } from "../../src/simulator/encoders/pva.ts";
import { packSpinel, spinelValueIs } from "../../src/simulator/encoders/spinel.ts";
import { pitscope, pitscopeJson } from "../support/command.ts";
import { describeWithPython, runPeer } from "../support/python.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { bytesOf, printed } from "./channel.ts";
import { logOf } from "./logs.ts";

const projectFile = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

function stats(log, patterns, ...flags) {
  const rows = pitscopeJson("stats", log, ...patterns.flatMap((pattern) => ["--signal", pattern]), ...flags);
  return Object.fromEntries(rows.map((row) => [row.path, row]));
}

it("lists a channel of a type that nothing knows, with its bytes", () => {
  const log = logOf(["/odd", "URCLr9_mystery", [bytesOf("01ff"), bytesOf("c0ffee")]]);
  expect(pitscopeJson("list", log).entries).toMatchObject([{ name: "/odd", type: "URCLr9_mystery", count: 2 }]);
  expect(stats(log, ["/odd"])["/odd"]).toMatchObject({ count: 2, first: "01ff", last: "c0ffee" });
});

it("opens every format into signals, with the schemas after the data", () => {
  const ticks = [...Array(30).keys()];
  const data = coprocessorTopics.map(({ name, type, payloadAt }) => [
    name,
    type,
    ticks.map((tick) => payloadAt(tick / 50, tick)),
  ]);
  const log = logOf(...data, ...coprocessorSchemas.map(({ name, type, payload }) => [name, type, [payload]]));
  const rows = stats(log, ["/Coprocessor/**"]);
  const members =
    "Lidar/millimetres/3 Imu/gyro/2 Pressure/value Intake/amps Flow/vx Camera/targets/0/yaw Health/cpu/percent Detector/confidence";
  for (const member of members.split(" ")) {
    expect(rows[`/Coprocessor/${member}`], member).toMatchObject({ count: 30, mean: expect.any(Number) });
  }
  expect(rows["/Coprocessor/Radio/PHY_RSSI"].count).toBe(24);
});

it("keeps a Spinel number a number when text is its neighbour, and each property apart", () => {
  const frames = [spinelValueIs(38, "c", [-60]), spinelValueIs(33, "C", [15]), spinelValueIs(38, "c", [-70])];
  const log = logOf(
    ["/pair", "raw", [packSpinel("CU", [4, "a"]), packSpinel("CU", [6, "b"])]],
    ["/radio", "spinel", frames],
  );
  expect(stats(log, ["/**"], "--decode", "/pair=spinel:CU")).toMatchObject({
    "/pair/0": { mean: 5 },
    "/pair/1": { last: "b" },
    "/radio/PHY_RSSI": { count: 2, mean: -65 },
    "/radio/PHY_CHAN": { count: 1, mean: 15 },
  });
});

it("sets an option for one channel alone", () => {
  const log = logOf(["NT:/big", "pva", [bytesOf("21 0102")]], ["NT:/little", "pva", [bytesOf("21 0102")]]);
  const rows = stats(log, ["**"], "--option", "NT:/big:byteOrder=big");
  expect([rows["NT:/big"].first, rows["NT:/little"].first]).toEqual([0x0102, 0x0201]);
});

it("gives at any time of a pvAccess monitor, in any order, what reading from the start gives", async () => {
  const shape = { structure: { fast: "int", slow: "int", once: "string" } };
  const changes = Array.from({ length: 30_000 }, (_, i) => ({
    fast: i,
    slow: i % 700 ? undefined : i,
    once: i ? undefined : "x",
  }));
  const payloads = [pvaDescription(shape), ...changes.map((change) => pvaUpdate(shape, change))];
  const recording = await LogRecording.open(logOf(["/pv", "pva:monitor", payloads]));
  onTestFinished(() => recording.close());
  const member = await recording.catalog.find("/pv");
  for (const i of [29_999, 0, 15_000, 255, 256, 257, 699, 700, 28_001]) {
    const [held] = await recording.valuesAt([member], (i + 1) * 20_000);
    expect(printed(held.value)).toEqual({ fast: i, slow: i - (i % 700), once: "x" });
  }
});

it("reads the protobuf that WPILib's own encoder wrote, from its published descriptors", () => {
  expect(stats(projectFile("test/fixtures/wpilib-protobuf.wpilog"), ["/Pose", "/Path"])).toMatchObject({
    "/Pose/translation/x": { count: 5, first: 0, last: 6 },
    "/Pose/translation/y": { count: 5, last: -8 },
    "/Pose/rotation/value": { count: 5, last: expect.closeTo(1, 12) },
    "/Path/states/0/velocity": { count: 5, mean: 3 },
    "/Path/states/3/pose/translation/x": { count: 2, last: 4.5 },
  });
});

describeWithPython("results that photonlibpy packed", () => {
  it("have their targets, corners and multi-tag result", () => {
    const log = join(scratchFolder(), "photon.wpilog");
    runPeer("write_photon_log.py", log);
    expect(stats(log, ["/camera/rawBytes"])).toMatchObject({
      "/camera/rawBytes/metadata/sequenceID": { count: 4, last: 3 },
      "/camera/rawBytes/targets/1/yaw": { count: 2, first: 2.1, last: 3.1 },
      "/camera/rawBytes/targets/0/bestCameraToTarget/translation/x": { count: 3, sum: 6 },
      "/camera/rawBytes/targets/2/minAreaRectCorners/3/x": { count: 1, first: 30 },
      "/camera/rawBytes/multitagResult/estimatedPose/ambiguity": { count: 2, mean: 0.5 },
      "/camera/rawBytes/multitagResult/fiducialIDsUsed/2": { count: 1, first: 2 },
    });
  });
});

describe("a plug-in", () => {
  const example = projectFile("examples/tfmini-plugin.mjs");
  const FRAME = "59592c01e803c8099b";

  it("decodes the frame in the example's own comment, with its option", () => {
    const decode = (...flags) =>
      JSON.parse(pitscope("decode", "tfmini", "--plugin", example, "--hex", FRAME, ...flags).stdout);
    expect(decode()).toEqual({ meters: 3, strength: 1000, celsius: 57 });
    expect(decode("--option", "unit=mm").meters).toBe(0.3);
  });

  it("loads as PowerShell saves it", () => {
    const saved = scratchFile("Télémètre.MJS", Buffer.from(`\ufeff${readFileSync(example, "utf8")}`, "utf16le"));
    expect(JSON.parse(pitscope("decode", "tfmini", "--plugin", saved, "--hex", FRAME).stdout).meters).toBe(3);
  });

  it("costs only its sample or its channel when it throws, or nothing when it does not load, and says why", () => {
    const log = logOf(
      ["/range", "tfmini", [FRAME, FRAME.replace(/9b$/, "00"), FRAME].map(bytesOf)],
      ["/other", "fussy", [bytesOf("01")]],
    );
    const fussy =
      'export default { name: "fussy", accepts: (type) => type === "fussy", open() { throw new Error("no calibration"); } };';
    const plugins = [example, scratchFile("fussy.js", fussy), scratchFile("broken.js", "export default {")];
    const flags = plugins.flatMap((plugin) => ["--plugin", plugin]);
    const { status, stdout, stderr } = pitscope(
      "stats",
      log,
      "--signal",
      "/range/meters",
      "--signal",
      "/other",
      "--json",
      ...flags,
    );
    expect(status).toBe(0);
    expect(JSON.parse(stdout)[0]).toMatchObject({ path: "/range/meters", count: 2, mean: 3 });
    for (const reason of ["the checksum is 0", "no calibration", "broken.js was not loaded"])
      expect(stderr).toContain(reason);
  });

  it("costs no other channel when its extras are wrong", () => {
    const ones = Array.from({ length: 300 }, () => bytesOf("01"));
    const log = logOf(["/counted", "counter", ones], ["/plain", "spinel:C", ones]);
    const plugins = [
      'export default { name: "odd", accepts: () => true, open() {}, languages: "odd" };',
      `export default { name: "counter", accepts: (type) => type === "counter",
        open: () => ({ decode: () => 1, state: { save() { throw new Error("cannot save"); } } }) };`,
    ].flatMap((text) => ["--plugin", scratchFile("plugin.mjs", text)]);
    const { stdout, stderr } = pitscope("stats", log, "--signal", "/**", "--json", ...plugins);
    expect(JSON.parse(stdout)).toContainEqual(expect.objectContaining({ path: "/plain/0", count: 300 }));
    for (const reason of ["languages must be an array", "plug-in counter: cannot save"])
      expect(stderr).toContain(reason);
  });

  it("is loaded from the plug-in folder, but not from beside a log", () => {
    const log = logOf(["/range", "tfmini", [bytesOf(FRAME)]]);
    const install = (parent) => {
      mkdirSync(join(parent, "plugins"));
      writeFileSync(join(parent, "plugins", "tfmini.js"), readFileSync(example));
    };
    install(join(log, ".."));
    expect(Object.keys(stats(log, ["/range"]))).toEqual(["/range"]);
    install(process.env.PITSCOPE_HOME);
    expect(stats(log, ["/range"])["/range/meters"].first).toBe(3);
  });
});
