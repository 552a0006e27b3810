// Streams as users meet them: through the built command and the library.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { openDecoder } from "../../src/library/decoders.ts";
import { pitscope } from "../support/command.ts";
import { scratchFile } from "../support/scratch.ts";
import { bytesOf } from "./channel.ts";
import { HDLC, joined, rssi } from "./wire.ts";

const manual = readFileSync(new URL("../../docs/decoders.md", import.meta.url), "utf8").replaceAll("\r\n", "\n");
const PAIRS_PLUGIN = /```js\n(\/\/ Readings of two bytes.*?)```/s.exec(manual)[1];
const BAD_FRAME = rssi(-2).with(4, 0);

function decode(type, payloads, ...flags) {
  const hex = payloads.map((payload) => Buffer.from(joined(payload)).toString("hex"));
  const { status, stdout, stderr } = pitscope("decode", type, ...flags, "--hex", ...hex);
  return {
    status,
    stderr,
    lines: stdout
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  };
}

describe("decode", () => {
  it("prints what the manual says for a frame in two payloads", () => {
    const [, line, ...printed] = /^pitscope (decode .*framing=hdlc.*?) +# (.*), then (.*)$/m.exec(manual);
    expect(
      pitscope(...line.split(" "))
        .stdout.trim()
        .split("\n"),
    ).toEqual(printed);
  });

  it("warns of a bad frame among good ones, and fails when there is no good one", () => {
    expect(decode("spinel", [joined(rssi(-1), BAD_FRAME, rssi(-3))], "--option", "framing=hdlc")).toMatchObject({
      status: 0,
      lines: [[{ value: [-1] }, { value: [-3] }]],
      stderr: expect.stringMatching(/^warning: in payload 1, .*CRC is wrong/),
    });
    expect(decode("pva:stream", ["ca02400d ffffff7f"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("the limit is 16777216"),
    });
  });
});

it("the library gives a payload's messages, and tells of those left out", () => {
  const problems = [];
  const decoder = openDecoder("spinel", { ...HDLC, onLeftOut: (error) => problems.push(error.message) });
  expect(decoder.decode(rssi(-1).subarray(0, 3))).toEqual([]);
  expect(decoder.decode(joined(rssi(-1).subarray(3), BAD_FRAME))).toMatchObject([{ property: 38, value: [-1] }]);
  expect(problems).toEqual([expect.stringContaining("CRC is wrong")]);
});

describe("a plug-in with frames", () => {
  const plugin = (members) => [
    "--plugin",
    scratchFile(
      "odd.mjs",
      `export default { name: "odd", accepts: () => true, open: () => ({ decode: (bytes) => bytes[0], ${members} }) };`,
    ),
  ];
  const STATE = "state: { save() {}, restore() {}, interrupt() {} }";

  it("works as the manual's example", () => {
    expect(decode("pairs", ["ff01", "00 07 ff0201"], "--plugin", scratchFile("pairs.mjs", PAIRS_PLUGIN))).toMatchObject(
      {
        lines: [[], [{ range: 1 }, { range: 258 }]],
        stderr: expect.stringContaining("plug-in pairs: a reading starts with FF"),
      },
    );
  });

  it("costs only the payload or frame that it gets wrong, and is named", () => {
    const frames = 'frames(bytes) { if (bytes[0] === 1) throw "stuck"; return bytes[0] === 2 ? null : [7, bytes]; }';
    const { lines, stderr } = decode("odd", ["01", "02", "03"], ...plugin(`${frames}, ${STATE}`));
    expect(lines).toEqual([[], [], [3]]);
    expect(stderr).toMatch(/plug-in odd: stuck\n.*frames must return an array\n.*a frame must be a Uint8Array/);
  });

  it("is refused without state, since seeking would give wrong values", () => {
    expect(decode("odd", ["01"], ...plugin("frames: () => []")).stderr).toContain("frames needs state");
  });

  it("is not one that merely counts its frames", () => {
    expect(decode("odd", ["05"], ...plugin("frames: 3")).lines).toEqual([5]);
    const counting = { name: "odd", accepts: () => true, open: () => ({ frames: 3, decode: () => 5 }) };
    expect(openDecoder("odd", { decoders: [counting] }).decode(bytesOf("05"))).toBe(5);
  });
});
