import { describe, expect, it } from "vitest";
import table from "../../schemas/spinel-properties.json" with { type: "json" };
import { bytesOf, openChannel, printed, traceOf } from "./channel.ts";

const decode = (type, hex, setup) => printed(openChannel(type, setup).decode(bytesOf(hex)));
const signals = (hex, setup) => decode("spinel", hex, { view: "signals", ...setup });

describe("a signature", () => {
  it("gives the old T(...) a length only when something follows it", () => {
    expect(decode("spinel:CT(CC)", "01 0203")).toEqual([1, [2, 3]]);
    expect(decode("spinel:T(C)C", "0200 0203 04")).toEqual([[2], 4]);
    expect(decode("spinel:T(C).", "0100 02")).toEqual([[2]]);
  });

  it.each([
    ["A()", "column 1: an array's items take no bytes"],
    ["CA(.)", "column 2: an array's items take no bytes"],
    ["A(T())", "take no bytes"],
    ["A(C)C", "column 5: nothing can follow an array"],
    ["t(CC", 'column 2: this "(" is never closed'],
    ["C)", 'column 2: this ")" closes nothing'],
    ["tC", 'expected "(" after t'],
    ["t(".repeat(5000), "nested more than"],
  ])("is refused with its place and cause (%#)", (signature, message) => {
    expect(() => openChannel(`spinel:${signature}`)).toThrow(message);
  });

  it("wants a string's NUL inside its struct", () => {
    expect(() => decode("spinel:t(U)C", "0100 61 00")).toThrow("no closing NUL (at byte 2, in 0/0)");
  });

  it("takes a packed integer of five bytes, but not six", () => {
    expect(decode("spinel:i", "8580808000")).toEqual([5]);
    expect(() => decode("spinel:i", "858080808000")).toThrow("longer than 5 bytes");
  });

  it("shows the fields that a struct gained as skipped bytes", () => {
    const { members } = traceOf(openChannel("spinel:t(C)S"), bytesOf("0300 07aabb 0100"));
    expect(members["0/(newer fields)"]).toMatchObject({ start: 3, end: 5 });
    expect(members["1"]).toMatchObject({ value: 1, start: 5, end: 7 });
  });
});

describe("frames on a channel", () => {
  it("make each property a signal of its own", () => {
    expect(signals("800626a9")).toEqual({ PHY_RSSI: -87 });
    expect(signals("800601 0403")).toEqual({ PROTOCOL_VERSION: { 0: 4, 1: 3 } });
    expect(signals("800622 0b0c")).toEqual({ PHY_CHAN_SUPPORTED: [11, 12] });
    expect(signals("8006a878 01ff")).toEqual({ PROP_15400: "01ff" });
    expect(signals("810226")).toEqual({});
  });

  it("keep an inserted item apart from the list that it joins", () => {
    expect(signals("800722 0d")).toEqual({ inserted: { PHY_CHAN_SUPPORTED: 13 } });
    expect(signals("800739 0bb0")).toEqual({ MAC_ENERGY_SCAN_RESULT: { 0: 11, 1: -80 } });
  });

  it("read an item of A(t(...)) without its length, and a removed one by its leading fields", () => {
    const address = "fe800000000000000000000000000001";
    expect(decode("spinel", `800463 ${address} 40 01000000 02000000`).value).toEqual(["fe80::1", 64, 1, 2]);
    expect(decode("spinel", `800563 ${address}`).value).toEqual(["fe80::1"]);
    expect(() => decode("spinel", `800463 ${address}`)).toThrow("in IPV6_ADDRESS_TABLE/1");
  });

  it("can be limited to one interface", () => {
    const options = { interface: 2 };
    expect([signals("a00626a9", { options }), signals("800626a9", { options })]).toEqual([{ PHY_RSSI: -87 }, {}]);
  });

  it("take a vendor's properties from a schema", () => {
    const schemas = { "vendor.spinel": "// ours\r\n0x3c28 FAN_RPM S\r\n" };
    expect(signals("8006a878 e803", { schemas })).toEqual({ FAN_RPM: 1000 });
    expect(() => signals("8001", { schemas: { "v.spinel": "\n12 FAN" } })).toThrow("v, line 2, column 1");
  });

  it("name the values of NET_ROLE", () => {
    expect(openChannel("spinel", { view: "signals" }).describe(["NET_ROLE"]).labels[3]).toBe("leader");
  });
});

describe("OpenThread's properties", () => {
  const EUI = "0001020304050607";
  const ADDRESS = "fe800000000000000000000000000001";
  const value = (hex) => decode("spinel", hex).value;

  it("are all there, each with one id, one name and signatures that parse", () => {
    for (const key of ["id", "name"]) expect(new Set(table.properties.map((one) => one[key])).size).toBe(318);
    const lines = table.properties.flatMap(({ id, name, signature, set, remove }) =>
      [signature, set, remove].filter(Boolean).map((form) => `${id} ${name} ${form}`),
    );
    expect(() => openChannel("spinel", { schemas: { "all.spinel": lines.join("\n") } })).not.toThrow();
  });

  it("are read as the co-processor writes them, where its header says otherwise", () => {
    const beacon = value(`800633 0fd8 0d00 ${EUI} ffff 3412 c8 0700 03 00 00 0000 0000`);
    expect(beacon[2][3]).toBe(200);
    expect(signals("80068a24 0300 0b 3412")).toEqual({ CHANNEL_MONITOR_CHANNEL_OCCUPANCY: [{ 0: 11, 1: 0x1234 }] });
    expect(signals("800670 6869")).toEqual({ STREAM_DEBUG: "6869" });
  });

  it("may end before their optional fields, but not before the others", () => {
    expect(value(`800651 ${EUI} 0004 01000000 c4c4 0303`)).toHaveLength(7);
    expect(value(`800651 ${EUI} 0004 01000000 c4c4 0303 04 0a 14`).slice(7)).toEqual([4, 10, 20]);
    expect(() => value(`800651 ${EUI} 0004`)).toThrow("in THREAD_PARENT/2");
    const cached = `8006a32a 1d00 ${ADDRESS} 0004 01 02 0000 0500 01 0200 0300`;
    expect(value(cached)).toEqual([[["fe80::1", 0x400, 1, 2, [], [true, 2, 3]]]]);
    expect(() => openChannel("spinel:C|C")).toThrow('"|" is not a type');
  });

  it("have the form of their command", () => {
    expect(value("80038730 6100 6200 0100 ff")).toEqual(["a", "b", "ff"]);
    expect(value("80068730 6100 6200 0100 ff")).toEqual(["610062000100ff"]);
    expect(value("80089732 6100 6200 01")).toEqual(["a", "b", true]);
  });

  it("show their bytes where the format is not known", () => {
    expect(signals("80068520 01020304")).toEqual({ TRNG_32: "01020304" });
    expect(signals("80078826 c4")).toEqual({ inserted: { MAC_FIXED_RSS: "c4" } });
    expect(value(`80078826 ${EUI} c4`)).toEqual(["00:01:02:03:04:05:06:07", -60]);
  });
});
