import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { robotModes } from "../../../src/analysis/robot-modes.ts";
import { encodePayload } from "../../../src/formats/wpilog/payloads.ts";
import { WpilogWriter } from "../../../src/formats/wpilog/writer.ts";
import { describeWithPython, runPeer } from "../../support/python.ts";
import { indexBytes, openFile, valuesOf, warningsOf } from "../../support/recordings.ts";
import { scratchFile, scratchFolder } from "../../support/scratch.ts";

describeWithPython("WPILib's own log tools", () => {
  it("write what we read", async () => {
    const path = join(scratchFolder(), "robotpy.wpilog");
    runPeer("write_datalog.py", path);
    const recording = await openFile(path);
    const expected = {
      "/Boolean": [true, false],
      "/Integer": [-(2n ** 63n), 2n ** 53n + 1n],
      "/Float": [0.5, -2.25],
      "/Double": [0.1, Infinity],
      "/String": ["é€😀", ""],
      "/BooleanArray/1": [false],
      "/IntegerArray/1": [2n ** 53n + 1n],
      "/FloatArray/1": [-2.25],
      "/DoubleArray/0": [0.1],
      "/StringArray/0": ["é€😀"],
      "/Raw": ["00ff"],
      "/Pose/translation/y": [2, 4, 6],
      "/Modules/3/speed": [1.75, 2.75, 3.75],
      "DS:controlWord/opModeHash": Array(3).fill(0xf1e2d3c4b5a697n),
      "DS:controlWord/robotMode": [1, 1, 2],
      "DS:controlWord/enabled": [false, true, true],
      "DS:controlWord/dsAttached": [true, true, true],
    };
    for (const [signal, values] of Object.entries(expected))
      expect(await valuesOf(recording, signal), signal).toEqual(values);
    expect((await robotModes(recording)).map(({ mode }) => mode)).toEqual(["disabled", "autonomous", "teleop"]);
    expect(indexBytes(readFileSync(recording.name)).headerText).toBe("written by RobotPy");
    expect(warningsOf(recording)).toBe("");
  });

  it("read what we write", () => {
    const writer = new WpilogWriter("Pitscope");
    const cases = [
      ["boolean", true, "True"],
      ["int64", 2n ** 63n - 1n, "9223372036854775807"],
      ["float", 0.5, "0.5"],
      ["double", 0.1, "0.1"],
      ["string", "é€", "'é€'"],
      ["boolean[]", [true, false], "[True, False]"],
      ["int64[]", [-1, 2], "[-1, 2]"],
      ["float[]", [], "[]"],
      ["double[]", [1.5], "[1.5]"],
      ["string[]", ["a", ""], "['a', '']"],
      ["raw", new Uint8Array(70_000), "00".repeat(70_000)],
    ];
    for (const [i, [type, value]] of cases.entries()) {
      writer.append(writer.start(type, type, "Volt"), i % 2 ? -5 : 2 ** 40, encodePayload(type, value));
    }
    const read = JSON.parse(runPeer("read_recording.py", scratchFile("ours.wpilog", writer.take())));
    expect(read).toEqual(
      Object.fromEntries(cases.map(([type, , text]) => [type, { type, metadata: "Volt", values: [text] }])),
    );
  });
});
