import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MAX_HDLC_FRAME_BYTES, MAX_PVA_MESSAGE_BYTES } from "../../src/decoders/limits.ts";
import { pvaDescription, pvaUpdate } from "../../src/simulator/encoders/pva.ts";
import { bytesOf, damaged, damages, openChannel, SEEDED, traceOf } from "./channel.ts";
import {
  cutAt,
  cutEvery,
  cutPoints,
  feed,
  GAUGE,
  HDLC,
  hdlc,
  joined,
  pvaServer,
  pvaSession,
  RADIO_SESSION,
  rssi,
} from "./wire.ts";

const radio = () => openChannel("spinel", { ...HDLC, view: "signals" });
const stream = () => openChannel("pva:stream", { view: "signals" });
const saying = (...texts) => texts.map((text) => expect.stringContaining(text));

/** Without the messages that have no value. */
function signalsOf(decoder, ...payloads) {
  const { values, problems } = feed(decoder, ...payloads);
  return { values: values.filter((value) => Object.keys(value).length > 0), problems };
}

describe.each([
  ["HDLC", radio, RADIO_SESSION],
  ["little-endian pvAccess", stream, pvaSession(true)],
  ["big-endian pvAccess", stream, pvaSession(false)],
])("%s", (_, open, session) => {
  const streams = fc.oneof(
    fc.constant(session),
    damages.map((damage) => damaged(session, damage)),
    fc.nat(session.length).map((late) => session.subarray(late)),
  );
  const placeless = ({ values, problems }) => ({
    values,
    problems: problems.map((text) => text.split(" (at byte")[0]),
  });

  it("gives the same wherever it is cut, whether whole, damaged or joined late", () => {
    expect(feed(open(), ...cutEvery(session, 1))).toEqual({ values: feed(open(), session).values, problems: [] });
    const property = fc.property(streams, cutPoints, (bytes, points) => {
      expect(placeless(feed(open(), ...cutAt(bytes, points)))).toEqual(placeless(feed(open(), bytes)));
    });
    fc.assert(property, SEEDED);
  });

  it("goes on from any checkpoint, in any decoder and more than once, as it did from the start", () => {
    const property = fc.property(streams, cutPoints, fc.nat(), (bytes, points, jump) => {
      const payloads = cutAt(bytes, points);
      const decoder = open();
      const steps = payloads.map((payload) => ({ saved: decoder.state.save(), gave: feed(decoder, payload) }));
      const at = jump % payloads.length;
      for (const other of [open(), decoder]) {
        other.state.restore(steps[at].saved);
        feed(other, session.toReversed());
        other.state.restore(steps[at].saved);
        expect(payloads.slice(at).map((payload) => feed(other, payload))).toEqual(
          steps.slice(at).map(({ gave }) => gave),
        );
      }
    });
    fc.assert(property, SEEDED);
  });
});

describe("a serial port's bytes", () => {
  it("are framed as the catalogue's check value for CRC-16/X.25 says", () => {
    const frame = joined("7e", Buffer.from("123456789"), "6e90 7e");
    expect(hdlc(Buffer.from("123456789"))).toEqual(frame);
    expect(radio().frames(frame)).toEqual([joined(Buffer.from("123456789"))]);
  });

  it("give each frame, with escapes undone and one flag or two between", () => {
    expect(feed(radio(), RADIO_SESSION).values).toEqual([
      { PHY_RSSI: -60 },
      { PHY_RSSI: 0x7e },
      { NCP_VERSION: "OPENTHREAD/~}" },
      { PHY_CHAN_SUPPORTED: [0x11, 0x13, 0x7d] },
    ]);
  });

  it.each([
    [rssi(-2).with(4, 0), "its CRC is wrong"],
    [bytesOf("00"), "frame of 1 byte was left out"],
    [bytesOf("8006 7d"), "middle of an escape"],
    [hdlc(bytesOf("000626c4")), "no Spinel frame"],
  ])("lose a bad frame alone (%#)", (bad, reason) => {
    expect(feed(radio(), joined(rssi(-1), bad, rssi(-3)))).toEqual({
      values: [{ PHY_RSSI: -1 }, { PHY_RSSI: -3 }],
      problems: saying(reason),
    });
  });

  it("do not pile up without a flag", () => {
    const decoder = radio();
    const noise = cutEvery(new Uint8Array(MAX_HDLC_FRAME_BYTES * 4), 5000);
    expect(feed(decoder, ...noise).problems).toEqual(saying("over the limit of 65536 bytes"));
    expect(decoder.state.save().waiting).toHaveLength(0);
    expect(feed(decoder, rssi(-1))).toEqual({ values: [{ PHY_RSSI: -1 }], problems: [] });
  });

  it("are not joined across a gap", () => {
    const decoder = radio();
    feed(decoder, rssi(-1).subarray(0, 4));
    decoder.state.interrupt();
    expect(feed(decoder, rssi(-1).subarray(4), rssi(-2)).values).toEqual([{ PHY_RSSI: -2 }]);
  });
});

describe("a pvAccess connection", () => {
  const server = pvaServer();
  const gauge = (changes, id = 1) => server.update(id, GAUGE, changes);
  const started = joined(server.hello, server.start(1, GAUGE));

  it.each([true, false])("gives each request's values, from one type cache (little-endian: %s)", (little) => {
    const raw = [...pvaServer(little).hello];
    expect(signalsOf(stream(), pvaSession(little))).toEqual({
      values: [
        { 1: { value: 1.5, raw } },
        { 2: { value: 2.5, unit: "kilopascal" } },
        { 3: { value: 3.5 } },
        { 4: 7 },
        { 1: { value: 1.5, unit: "V", raw } },
      ],
      problems: [],
    });
  });

  it("takes each message in its own byte order", () => {
    const update = pvaServer(false).update(1, GAUGE, { value: 2 });
    expect(signalsOf(stream(), started, update).values).toEqual([{ 1: { value: 2 } }]);
  });

  it("prints every message, with a refusal's reason", () => {
    const refusal = server.reply(13, 2, "08 02 026e6f 00");
    expect(feed(openChannel("pva:stream"), started, gauge({ value: 2 }), refusal).values).toEqual([
      { control: 2 },
      { command: 1 },
      { command: 9 },
      { command: 13, request: 1 },
      { command: 13, request: 1, value: { value: 2, unit: "", raw: [] } },
      { command: 13, request: 2, status: { type: 2, message: "no", callTree: "" } },
    ]);
  });

  it.each([
    ["get-field", (type) => server.reply(17, 9, "ff", type)],
    ["put", (type) => server.reply(11, 9, "08 ff", type)],
    ["put-get", (type) => server.reply(12, 9, "08 ff", type, "800000")],
    ["a start with a warning", (type) => server.reply(10, 9, "08 01 0121 00", type)],
    ["rpc", (type) => server.reply(20, 9, "00 ff", type, new Uint8Array(10))],
    ["authentication", (type) => server.message(5, type, new Uint8Array(10))],
  ])("knows a type that came with %s", (_, defining) => {
    const definition = defining(joined("fd0700", pvaDescription(GAUGE)));
    const { values, problems } = signalsOf(
      stream(),
      definition,
      server.reply(13, 1, "08 ff fe0700"),
      gauge({ value: 2 }),
    );
    expect([values.at(-1), problems]).toEqual([{ 1: { value: 2 } }, []]);
  });

  it("takes the update that ends a monitor, and none after it", () => {
    const last = server.reply(13, 1, "10 ff", pvaUpdate(GAUGE, { value: 2 }));
    expect(signalsOf(stream(), started, last, gauge({ value: 3 }))).toEqual({
      values: [{ 1: { value: 2 } }],
      problems: saying("the start of monitor 1"),
    });
  });

  it("says what it cannot decode when joined late, and guesses no type", () => {
    const late = [gauge({ value: 1 }).subarray(3), server.start(2, GAUGE), gauge({ value: 2 }), gauge({ value: 3 }, 2)];
    expect(signalsOf(stream(), ...late, server.reply(13, 3, "08 ff fe0700"), gauge({ value: 4 }, 3))).toEqual({
      values: [{ 2: { value: 3 } }],
      problems: saying("no pvAccess message starts here", "monitor 1, which has its type", "id 7 has not", "monitor 3"),
    });
  });

  it("forgets types and requests when a new connection starts", () => {
    const old = joined(started, server.reply(17, 9, "ff fd0700 800000"));
    const { problems } = feed(stream(), old, server.hello, gauge({ value: 1 }), server.reply(13, 2, "08 ff fe0700"));
    expect(problems).toEqual(saying("the start of monitor 1", "id 7 has not been described"));
  });

  const [head, middle, tail] = server.segments(gauge({ unit: "lost" }), 5);
  it.each([
    ["stray bytes", joined("00 ca 07 ca ca 02 4e 0d"), "no pvAccess message starts here"],
    ["a missing first segment", joined(middle, tail), "its start is missing"],
    ["a missing last segment", joined(head, middle), "its end is missing"],
    ["a size past the limit", server.header(0, 13, 0xffffffff), "the limit is 16777216"],
  ])("forgets the values from before %s, even within one payload", (_, damage, reason) => {
    expect(signalsOf(stream(), joined(started, gauge({ unit: "V" }), damage, gauge({ value: 2 })))).toEqual({
      values: [{ 1: { unit: "V" } }, { 1: { value: 2 } }],
      problems: saying(reason),
    });
  });

  it("keeps the types over a gap, but no value and no half message", () => {
    const decoder = stream();
    feed(decoder, started, gauge({ unit: "V" }), gauge({ value: 1 }).subarray(0, 16));
    decoder.state.interrupt();
    expect(signalsOf(decoder, gauge({ value: 2 }).subarray(16), gauge({ value: 3 })).values).toEqual([
      { 1: { value: 3 } },
    ]);
  });

  it("refuses an update of another type than its request's", () => {
    const other = server.update(1, { structure: { value: { array: "ubyte" } } }, { value: new Array(20).fill(0) });
    expect(signalsOf(stream(), started, other)).toEqual({ values: [], problems: saying("does not fit") });
  });

  it("refuses a size past the limit from its header alone, also as the sum of segments", () => {
    expect(feed(stream(), server.header(0, 13, MAX_PVA_MESSAGE_BYTES + 1)).problems).toEqual(saying("the limit is"));
    const decoder = stream();
    expect(feed(decoder, head, server.header(0x30, 13, MAX_PVA_MESSAGE_BYTES)).problems).toEqual(
      saying("the limit is"),
    );
    expect(decoder.state.save().framer.message).toHaveLength(0);
  });

  it("keeps its monitor, and a bounded number of requests, under a client that polls", () => {
    const decoder = stream();
    const polls = Array.from({ length: 1500 }, (_, i) => server.start(100 + i, GAUGE, 10));
    expect(signalsOf(decoder, started, ...polls, gauge({ value: 2 })).values).toEqual([{ 1: { value: 2 } }]);
    expect(decoder.state.save().requests.all()).toHaveLength(1001);
  });

  it("traces a segmented message as one, and describes its members", () => {
    const decoder = stream();
    feed(decoder, started, head, middle);
    const { members } = traceOf(decoder, decoder.frames(tail)[0]);
    expect(members["(command)"]).toMatchObject({ type: "monitor", start: 3, end: 4 });
    expect(members["1/unit"]).toEqual({ type: "string", value: "lost", start: 15, end: 20 });
    expect(decoder.describe(["1", "value"]).type).toBe("double");
    expect(decoder.schemaText).toContain("monitor 1: structure\n    double value");
  });
});
