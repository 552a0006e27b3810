import { once } from "node:events";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, it, onTestFinished } from "vitest";
import { logOf, matchLog } from "../browser/logs.ts";
import { pitscope, pitscopeJson, startPitscope } from "../support/command.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";

const mixedLog = () =>
  logOf(({ put, writer }) => {
    for (const [seconds, value] of [
      [3, 4],
      [1, 1],
      [2, Number.NaN],
    ])
      put("/n [a].b", "double", seconds, value);
    for (const value of [2n ** 63n - 1n, 2n]) put("/big", "int64", 1, value);
    for (const value of [true, false]) put("/flag", "boolean", 1, value);
    put("/\x1b[2Jtext", "string", 1, "hi");
    put("/raw", "rawBytes", 1, Uint8Array.of(0, 0, 0, 0, 0, 0, 0xf8, 0x3f));
    writer.start("/unused", "double");
  });

describe("stats", () => {
  it("orders by time, leaves out NaN, and keeps 64-bit integers exact", () => {
    const log = mixedLog();
    const big = "9223372036854775807";
    expect(pitscopeJson("stats", log, "--signal", "/n [a].b", "--signal", "/*")).toEqual([
      { log, path: "/n [a].b", count: 3, first: 1, last: 4, min: 1, max: 4, mean: 2.5, sum: 5 },
      { log, path: "/big", count: 2, first: big, last: 2, min: 2, max: big, mean: 2 ** 62, sum: "9223372036854775809" },
      { log, path: "/flag", count: 2, first: 1, last: 0, min: 0, max: 1, mean: 0.5, sum: 1 },
      { log, path: "/\x1b[2Jtext", count: 1, first: "hi", last: "hi" },
      { log, path: "/raw", count: 1, first: "000000000000f83f", last: "000000000000f83f" },
      { log, path: "/unused", count: 0, first: null, last: null, min: null, max: null, mean: null, sum: 0 },
    ]);
  });

  it("reads a channel as another type", () => {
    expect(
      pitscopeJson("stats", mixedLog(), "--decode", "/r*=struct:Rotation2d", "--signal", "/raw/value"),
    ).toMatchObject([{ sum: 1.5 }]);
  });

  it.each([
    [["--decode", "/rwa=double"], "No channel matches /rwa. The nearest is /raw"],
    [["--decode", "/raw=duoble"], 'No decoder knows the type "duoble"'],
    [["--option", "colour=red"], 'No decoder has the option "colour"'],
    [["--when", "{/n [a].b} == 4"], "/raw has no sample stamped while"],
  ])("warns that %j does nothing", (flags, warning) => {
    const run = pitscope("stats", mixedLog(), "--signal", "/raw", ...flags);
    expect(run).toMatchObject({ status: 0, stderr: expect.stringContaining(warning) });
  });

  it("takes formulas, and limits itself to a mode or a condition", () => {
    const log = matchLog();
    const when = (condition, path) => pitscopeJson("stats", log, "--signal", path, "--when", condition)[0];
    expect(when("autonomous", "/Power/Battery")).toMatchObject({ count: 500, min: 6.5 });
    expect(when("{/Power/Battery} < 7", "={/Power/Battery} * 2")).toMatchObject({ count: 52, min: 12, max: 13.6 });
  });

  it("suggests the nearest path for one that matches nothing", () => {
    const { status, stdout, stderr } = pitscope("stats", matchLog(), "--signal", "/drive/pose/translaton/x");
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain("The nearest are:\n  /Drive/Pose/translation/x");
  });

  it("gives a row for each log of a folder or glob, and goes on past a bad file", () => {
    const folder = join(scratchFolder(), "saison été [2026]");
    mkdirSync(join(folder, "week 1"), { recursive: true });
    const logs = [1, 2].map((gain) => matchLog({ gain, enabledAt: 20 * gain }));
    for (let i = 0; i < 40; i++) copyFileSync(logs[i % 2], join(folder, "week 1", `m${10 + i}.WPILOG`));
    writeFileSync(join(folder, "bad.wpilog"), "not a log");
    writeFileSync(join(folder, "notes.txt"), "not asked for");

    const { status, stdout, stderr } = pitscope("stats", folder, "--signal", "/Drive/Modules/0/speed", "--json");
    expect(status).toBe(1);
    expect(stderr.match(/^pitscope: .*/gm)).toEqual([expect.stringContaining("bad.wpilog")]);
    expect(JSON.parse(stdout).map(({ log, max, event, match }) => [basename(log), max, event, match])).toEqual(
      Array.from({ length: 40 }, (_, i) => [
        `m${10 + i}.WPILOG`,
        i % 2 ? 100 : 50,
        "GALILEO",
        `Qualification ${i % 2 ? 48 : 28}`,
      ]),
    );
    expect(pitscopeJson("stats", join(folder, "*", "m1*"), "--signal", "/Power/Battery")).toHaveLength(10);
  });
});

describe("list", () => {
  it("counts each entry's records, with its lowest and highest timestamp", () => {
    const { records, entries, warnings } = pitscopeJson("list", mixedLog());
    expect(records).toBe(9);
    expect(entries[0]).toEqual({ name: "/n [a].b", type: "double", count: 3, firstUs: 1e6, lastUs: 3e6 });
    expect(entries.at(-1)).toEqual({ name: "/unused", type: "double", count: 0, firstUs: null, lastUs: null });
    expect(warnings).toEqual([expect.stringContaining("out of order")]);
  });

  it("prints a timestamp beyond 2^53 exactly", () => {
    const log = logOf(({ writer }) => writer.appendDouble(writer.start("/x", "double"), 2n ** 62n + 1n, 1));
    expect(pitscopeJson("list", log).entries[0].lastUs).toBe("4611686018427387905");
  });

  it("lets no name steer the terminal", () => {
    expect(pitscope("list", mixedLog()).stdout).toContain("/\\x1b[2Jtext");
  });
});

describe("decode", () => {
  const text = "int8 a;\r\nuint8 größe\r\n";
  it.each([
    ["a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16 without a mark", Buffer.from(text, "utf16le").swap16()],
  ])("reads a schema saved with %s", (_, bytes) => {
    const { stdout } = pitscope(
      "decode",
      "struct:T",
      "--schema",
      scratchFile("T.STRUCT", bytes),
      "--hex",
      "ff 02",
      "--hex",
      "0x0304",
    );
    expect(stdout).toBe('{"a":-1,"größe":2}\n{"a":3,"größe":4}\n');
  });

  it("does not guess a code page", () => {
    const schema = scratchFile("T.struct", Buffer.from(text, "latin1"));
    expect(pitscope("decode", "struct:T", "--schema", schema, "--hex", "0102").stderr).toContain(
      "line 2 is not valid UTF-8",
    );
  });

  it("names the member at which a payload ends", () => {
    expect(pitscope("decode", "struct:Pose2d", "--hex", "00".repeat(12)).stderr).toContain(
      "(at byte 12, in translation/y)",
    );
  });
});

describe("every command", () => {
  it("takes a mistyped one for wrong usage, not for a robot's name", () => {
    // Were the word let through, the empty schema folder would end the command before anything is dialled.
    const run = pitscope("stat", "--schema", scratchFolder());
    expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining("did you mean stats?") });
  });

  it.each(["", "demo", "serve", "list", "stats", "decode", "record", "fetch"])("%s has help with examples", (name) => {
    const { status, stdout } = pitscope(...[name, "--help"].filter(Boolean));
    expect([status, stdout]).toEqual([0, expect.stringContaining(`Examples:\n  pitscope ${name}`)]);
  });

  it.each([
    [2, ["list"]],
    [2, ["--nonsense"]],
    [2, ["stats", "a.wpilog"]],
    [2, ["decode", "double", "--hex", "xyz"]],
    [2, ["serve", "--port", "-1"]],
    [1, ["list", "missing.wpilog"]],
    [1, ["serve", "missing.wpilog", "--no-open"]],
    [1, ["decode", "no-such-type", "--hex", "00"]],
  ])("exits with %i for %j, with a message and no stack", (code, args) => {
    const { status, stderr } = pitscope(...args);
    expect([status, stderr]).toEqual([code, expect.stringMatching(/^(error|pitscope): /)]);
    expect(stderr).not.toMatch(/\n\s+at /);
  });
});

it("where Electron cannot start, says so in a line and serves the same page", async () => {
  const env = { ...process.env, PITSCOPE_ELECTRON: join(scratchFolder(), "no-electron"), BROWSER: "none" };
  const child = startPitscope([matchLog()], { env });
  onTestFinished(() => void child.kill());
  const [[said], [url]] = await Promise.all(
    [child.stderr, child.stdout].map((stream) => once(createInterface(stream), "line")),
  );
  expect(said).toMatch(/^Electron cannot start \(.+\), so Pitscope opens in your browser\.$/);
  expect(await (await fetch(url)).text()).toContain("<title>Pitscope</title>");
});
