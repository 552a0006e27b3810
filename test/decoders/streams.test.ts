// Streams as users meet them: through the built command and the library.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { connect, openLog } from "../../src/index.ts";
import { openDecoder } from "../../src/library/decoders.ts";
import { LogRecording } from "../../src/recording/log-recording.ts";
import { inspectPath } from "../../src/server/decoding/inspect.ts";
import { pitscope, pitscopeJson } from "../support/command.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest, startRobot } from "../support/live.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { bytesOf } from "./channel.ts";
import { logOf } from "./logs.ts";
import { cutEvery, GAUGE, HDLC, joined, pvaServer, rssi } from "./wire.ts";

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

describe("a stream in a log", () => {
  const server = pvaServer();
  const ticks = [...Array(1500).keys()];
  const ioc = [
    joined(server.hello, server.start(7, GAUGE), server.start(8, GAUGE), server.update(7, GAUGE, { unit: "V" })),
    ...ticks.map((i) => server.update(i % 10 === 9 ? 8 : 7, GAUGE, { value: i })),
  ];
  // Under one update to a payload, then several.
  const pieces = [...cutEvery(joined(...ioc.slice(0, 1000)), 17), ...cutEvery(joined(...ioc.slice(1000)), 61)];
  const radio = cutEvery(joined(rssi(-1), rssi(-2), BAD_FRAME, rssi(-3), rssi(-4)), 20);
  const log = () => logOf(["/ioc", "pva:stream", pieces], ["/radio", "spinel", radio]);

  /** The samples of request 7, each at the time of the payload that has its last byte. */
  const expected = [];
  for (let i = 0, end = ioc[0].length, piece = -1, arrived = 0; i < ticks.length; i++) {
    for (end += ioc[i + 1].length; arrived < end; ) arrived += pieces[++piece].length;
    if (i % 10 !== 9) expected.push({ timeUs: piece * 20_000, value: i });
  }
  const samplesOf = ({ timesUs, values }) => Array.from(timesUs, (timeUs, i) => ({ timeUs, value: values[i] }));

  it("has a sample for each message, at the time of the payload that completes it", async () => {
    const opened = closedAfterTest(await openLog(log(), HDLC));
    expect(await opened.paths("/ioc/**")).toEqual(["/ioc/7/unit", "/ioc/7/value", "/ioc/8/value"]);
    expect(samplesOf(await opened.signal("/ioc/7/value"))).toEqual(expected);
    expect([...(await opened.signal("/radio/PHY_RSSI")).timesUs]).toEqual([0, 0, 20_000, 20_000]);
    expect(opened.warnings).toEqual([expect.stringMatching(/radio.*CRC is wrong/)]);
  });

  it("counts the bad frames", () => {
    const noisy = logOf(["/radio", "spinel", [joined(BAD_FRAME, rssi(-1)), BAD_FRAME, BAD_FRAME]]);
    const { stdout, stderr } = pitscope("stats", noisy, "--signal", "/radio/*", "--option", "framing=hdlc", "--json");
    expect(JSON.parse(stdout)).toMatchObject([{ path: "/radio/PHY_RSSI", count: 1 }]);
    expect(stderr).toMatch(/\b3 samples/);
  });

  it("gives at any time, in any order, what reading from the start gives", async () => {
    const recording = closedAfterTest(await LogRecording.open(log()));
    const member = await recording.catalog.find("/ioc/7");
    for (const timeUs of [1349, 0, 700, 172, 173, 174, 1000].map((i) => expected[i].timeUs)) {
      const { value } = expected.findLast((sample) => sample.timeUs <= timeUs);
      expect((await recording.valuesAt([member], timeUs))[0].value).toEqual({ value, unit: "V" });
      const { members } = (await inspectPath(recording, "/ioc/7/value", timeUs)).inspection;
      expect(members.find(({ name }) => name === "value")).toMatchObject({ text: String(value), start: 15, end: 23 });
    }
  });

  it("is exported from the middle of a message", async () => {
    const [source, folder] = [log(), scratchFolder()];
    const inRange = expected.filter(({ timeUs }) => timeUs >= 28e6 && timeUs <= 32e6);
    const exported = (name) => {
      const out = join(folder, name);
      const { status, stderr } = pitscope(
        "export",
        source,
        "--signal",
        "/ioc/7/value",
        "--from",
        "28",
        "--to",
        "32",
        "--out",
        out,
      );
      expect([status, stderr]).toEqual([0, expect.not.stringContaining("warning")]);
      return out;
    };
    const lines = (name) => readFileSync(exported(name), "utf8").trim().split("\n");
    expect(lines("a.csv").slice(1)).toEqual(inRange.map(({ timeUs, value }) => `${timeUs / 1e6},${value}`));
    expect(lines("a.jsonl").map((line) => JSON.parse(line).value)).toEqual(inRange.map(({ value }) => value));
    const copy = closedAfterTest(await openLog(exported("a.wpilog")));
    expect(samplesOf(await copy.signal("/ioc/7/value")).filter(({ timeUs }) => timeUs >= 28e6)).toEqual(inRange);
  });

  it("has the signals of a plug-in's frames", () => {
    const pairs = logOf(["/sonar", "pairs", ["ff01", "00 ff0200 ff", "0300"].map(bytesOf)]);
    const rows = pitscopeJson("stats", pairs, "--signal", "**", "--plugin", scratchFile("pairs.mjs", PAIRS_PLUGIN));
    expect(rows).toMatchObject([{ path: "/sonar/range", count: 3, sum: 6 }]);
  });

  it("is inspected at its last whole message, or else at the bytes that wait", async () => {
    const payloads = cutEvery(joined(server.start(7, GAUGE), server.update(7, GAUGE, { value: 1 })), 5);
    const recording = closedAfterTest(await LogRecording.open(logOf(["/ioc", "pva:stream", payloads.slice(0, -1)])));
    const inspect = async (timeUs) => (await inspectPath(recording, "/ioc", timeUs)).inspection;
    expect((await inspect()).sample.bytes).toEqual(server.start(7, GAUGE));
    expect(await inspect(0)).toMatchObject({ sample: { size: 5 }, note: expect.stringContaining("no message") });
  });
});

it("a live stream gives each message once, and joins no two halves across a dropped link", async () => {
  const robot = await startRobot();
  const topic = robot.publish("/ioc", "pva:stream");
  const proxy = closedAfterTest(await startLinkProxy(robot.port));
  const live = closedAfterTest(await connect(proxy.address));
  const server = pvaServer();
  const update = (value) => server.update(7, GAUGE, { value });
  const send = (...parts) => cutEvery(joined(...parts), 9).map((piece) => robot.set(topic, piece));
  robot.set(topic, server.hello);
  await expect.poll(() => live.channels.find(({ name }) => name === "NT:/ioc")?.count).toBe(1);
  const heard = [];
  void (async () => {
    for await (const { value } of live.samples("/ioc/7/value")) heard.push(value);
  })();

  send(server.start(7, GAUGE), update(1), update(2), update(3).subarray(0, 18));
  await expect.poll(() => heard).toEqual([1, 2]);
  proxy.isStalled = true;
  await expect.poll(() => live.isConnected).toBe(false);
  send(update(3).subarray(18), update(4));
  robot.set(topic, update(5).subarray(18));
  proxy.isStalled = false;
  proxy.cut();
  await expect.poll(() => live.isConnected).toBe(true);
  robot.set(topic, joined(update(6), update(7)));
  await expect.poll(() => heard).toEqual([1, 2, 6, 7]);
  expect([...(await live.signal("NT:/ioc/7/value")).values]).toEqual(heard);
});

it("a Spinel property is still found by its number, as bytes, though it is listed only by name", async () => {
  const frames = ["80 06 54 02", "80 06 26 c4", "80 06 54 01"].map(bytesOf);
  const log = logOf(["/radio", "spinel", frames]);
  const rows = pitscopeJson("stats", log, "--signal", "/radio/PROP_84");
  expect(rows).toMatchObject([{ path: "/radio/PROP_84", count: 2, first: "02", last: "01" }]);
  const listed = await closedAfterTest(await openLog(log)).paths("/radio/**");
  expect(listed).toEqual(["/radio/THREAD_LEADER_WEIGHT", "/radio/PHY_RSSI"]);
  const recording = closedAfterTest(await LogRecording.open(log));
  const member = await recording.catalog.find("/radio/PROP_84");
  expect((await recording.valuesAt([member], 30_000))[0].value).toBe("02");
  expect(await recording.catalog.find("/radio/PROP_15400")).toBeUndefined();
});
