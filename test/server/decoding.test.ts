import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { dataPath } from "../../src/platform/data-folder.ts";
import { DEFAULT_DECODING, typeFor } from "../../src/recording/decoding/decode-settings.ts";
import { LogRecording } from "../../src/recording/log-recording.ts";
import { DecodingChoices } from "../../src/server/decoding/choices.ts";
import { inspectPath } from "../../src/server/decoding/inspect.ts";
import { bytesOf } from "../decoders/channel.ts";
import { logOf } from "../decoders/logs.ts";

const as = (type, schemas = []) => ({ type, options: {}, schemas });
const file = (fileName, text) => ({ fileName, base64: btoa(text) });
const typeOf = (choices, name) => typeFor(choices.settings(), { name, type: "raw" });

describe("remembered choices", () => {
  beforeEach(() => rmSync(dataPath("decodings.json"), { force: true }));

  it("give way to the command line, until the user chooses again", () => {
    new DecodingChoices(DEFAULT_DECODING).set("/a", as("pva"));
    const choices = new DecodingChoices({ ...DEFAULT_DECODING, types: [{ channel: "/*", type: "json" }] });
    expect(typeOf(choices, "/a")).toBe("json");
    choices.set("/a", as("msgpack"));
    expect(typeOf(choices, "/a")).toBe("msgpack");
  });

  it("keep what another window saved meanwhile", () => {
    const [one, other] = [new DecodingChoices(DEFAULT_DECODING), new DecodingChoices(DEFAULT_DECODING)];
    one.set("/a", as("pva"));
    other.set("/b", as("json"));
    const later = new DecodingChoices(DEFAULT_DECODING);
    expect([typeOf(later, "/a"), typeOf(later, "/b")]).toEqual(["pva", "json"]);
  });

  it("refuse a file that is no schema, and so never hold a plug-in", () => {
    const choices = new DecodingChoices(DEFAULT_DECODING);
    expect(() => choices.set("/a", as("x", [file("x.mjs", "export default {}")]))).toThrow("Cannot use x.mjs");
    expect(choices.of("/a")).toBeUndefined();
  });

  it("of another version are set aside, not overwritten", () => {
    writeFileSync(dataPath("decodings.json"), '{"version": 2}');
    expect(new DecodingChoices(DEFAULT_DECODING).settings().problems).toEqual([expect.stringContaining("set aside")]);
    expect(readdirSync(dataPath()).filter((name) => name.endsWith(".damaged"))).toHaveLength(1);
  });
});

describe("an inspection", () => {
  async function inspect(type, payload, decoders = []) {
    const settings = { ...DEFAULT_DECODING, decoders: [...decoders, ...DEFAULT_DECODING.decoders] };
    const recording = await LogRecording.open(logOf(["NT:/x", type, [payload]]), { settings });
    onTestFinished(() => recording.close());
    return (await inspectPath(recording, "/x/gone")).inspection;
  }

  it("marks the lists that a failure lies in", async () => {
    const { members, error } = await inspect("msgpack", bytesOf("81 a161 92 01 cd00"));
    expect(members).toMatchObject([
      { name: "a", depth: 0, start: 3, end: 5, unfinished: true },
      { name: "0", depth: 1, text: "1" },
    ]);
    expect(error).toEqual({ message: "needs 2 bytes, with 1 left (at byte 6, in a/1)", offset: 6 });
  });

  it("shows the bytes of a channel whose schema is missing, and says so", async () => {
    const { sample, error } = await inspect("mysql:M", bytesOf("020600"));
    expect([[...sample.bytes], error.message]).toEqual([[2, 6, 0], "no schema declares M"]);
  });

  it("lists the value of a decoder that does not trace", async () => {
    const quiet = { name: "quiet", accepts: (type) => type === "quiet", open: () => ({ decode: () => ({ a: [7n] }) }) };
    expect((await inspect("quiet", bytesOf("00"), [quiet])).members).toMatchObject([{ name: "a" }, { text: "7" }]);
  });

  it("stays small for a huge payload", async () => {
    const { sample, members, membersLeftOut } = await inspect("spinel:A(L)", new Uint8Array(400_000));
    expect([sample.size, sample.bytes.length]).toEqual([400_000, 256 << 10]);
    expect([members.length, membersLeftOut]).toEqual([20_000, 80_001]);
  });
});
