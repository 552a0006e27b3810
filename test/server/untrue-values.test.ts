// Inputs for which a value was once shown that the robot never sent.
import { appendFileSync, readFileSync, renameSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { signalOf } from "../../src/analysis/query.ts";
import { encodeLinkEvent, LINK_ENTRY } from "../../src/log/link-events.ts";
import { heldIn } from "../../src/recording/recording.ts";
import { doubles, logOf } from "../browser/logs.ts";
import { serve } from "../support/browser.ts";
import { pitscope, pitscopeJson } from "../support/command.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest } from "../support/live.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { describeWithPython } from "../support/python.ts";
import { openFile, valuesOf } from "../support/recordings.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { startWpilibServer } from "../support/wpilib-server.ts";

const source = 1;
const statsOf = (log, path, ...more) => pitscopeJson("stats", log, "--signal", path, ...more)[0];

/** From 0 to 20 s and enabled throughout, as the first release wrote it: only `asked` is asked for from `from` to `to`. */
const recordingWithout = (from, to, asked, write) =>
  logOf(({ put, writer }) => {
    const link = (seconds, event) =>
      put(LINK_ENTRY, "json", seconds, encodeLinkEvent({ address: "", offsetUs: 0, ...event }));
    link(0, { event: "connected", restarted: false });
    put("NT:/FMSInfo/FMSControlData", "int64", 0, 33);
    put("NT:/Battery", "double", 0, 12.5);
    put("NT:/Amps", "double", 1, 42);
    link(from, { event: "lost", reason: "asking the robot for less" });
    link(from + 0.03, { event: "connected", restarted: false });
    link(from + 0.03, { event: "asked", channels: asked, prefixes: ["NT:/FMSInfo/"] });
    if (to) link(to, { event: "asked", channels: [], prefixes: ["NT:"] });
    write?.({ put, writer });
    put("NT:/FMSInfo/FMSControlData", "int64", 20, 33);
  });

describe("a recording of only what was on screen", () => {
  it("has no value while a topic was not asked for, and says which rules could not see then", () => {
    const [log, out] = [recordingWithout(3, 8, []), join(scratchFolder(), "out.csv")];
    pitscope("export", log, "--out", out, "--signal", "NT:/Amps", "--period", "1", "--from", "2", "--to", "9");
    expect(readFileSync(out, "utf8")).toBe("time,NT:/Amps\n2,42\n3,\n4,\n5,\n6,\n7,\n8,42\n9,42\n");
    const [{ unseen, unchecked }] = pitscopeJson("check", log);
    expect(unseen).toContainEqual({ rule: "brownout", fromUs: 3e6, toUs: 8e6 });
    expect(unchecked).not.toContain("brownout");
    expect(pitscope("check", log).stdout).toMatch(/NOT CHECKED from 3.00 s to 8.00 s: .*brownout/);
  });

  it("does not pass the brownout check without the battery, nor blame the robot for its own redial", () => {
    const [{ findings, unchecked }] = pitscopeJson("check", recordingWithout(0.2, undefined, ["NT:/Amps"]));
    expect(unchecked).toEqual(expect.arrayContaining(["brownout", "battery-sag"]));
    expect(findings).toMatchObject([
      { rule: "gap", severity: "info", message: expect.stringContaining("Pitscope itself") },
    ]);
  });

  it("of the first release holds a value past a finished entry, as it always did", async () => {
    const log = recordingWithout(3, 8, [], ({ writer }) => writer.finish(4, 10e6));
    expect(heldIn(await signalOf(await openFile(log), "NT:/Amps"), 15e6)).toEqual({ timeUs: 1e6, value: 42 });
  });
});

describeWithPython("a topic that WPILib's server unannounces", () => {
  it("is gone from then on, in the recording too, also if that happens while the link is down", async () => {
    const robot = closedAfterTest(await startWpilibServer());
    const proxy = closedAfterTest(await startLinkProxy(robot.port));
    const paths = ["/Closed", "/Meanwhile", "/Stays"];
    for (const path of paths) await robot.set(path, "double", 7);
    const page = await connectAsPage((await serve([`127.0.0.1:${proxy.port}`])).url);
    const present = async () => (await page.request("values", { source, paths })).map((held) => held?.number);
    await expect.poll(present).toEqual([7, 7, 7]);
    await robot.unpublish("/Closed");
    await expect.poll(present).toEqual([undefined, 7, 7]);
    proxy.isStalled = true;
    await robot.unpublish("/Meanwhile");
    proxy.cut();
    proxy.isStalled = false;
    await expect.poll(present).toEqual([undefined, undefined, 7]);
    await robot.set("/Closed", "double", 7);
    await expect.poll(present).toEqual([7, undefined, 7]);

    const { file } = await page.request("link", { source });
    await page.request("close", { source });
    const recording = await openFile(file);
    const [closed, meanwhile] = [await signalOf(recording, "/Closed"), await signalOf(recording, "/Meanwhile")];
    expect([closed.length, heldIn(closed, closed.times[1] - 1), heldIn(meanwhile, recording.range.toUs)]).toEqual([
      2,
      undefined,
      undefined,
    ]);
  });
});

describe("a log that changes on disk while it is open", () => {
  const logWith = (names, count, gain = 1) =>
    readFileSync(
      logOf(({ put }) => {
        for (let i = 0; i < count; i++)
          for (const name of names) put(name, "double", 1 + i / 50, gain * (name === "/a" ? 1 : 2));
      }),
    );
  async function opened(bytes) {
    const log = scratchFile("sim.wpilog", bytes);
    const page = await connectAsPage((await serve([log])).url);
    const summary = async (path) => {
      const [{ count, max }] = await page.request("statistics", { source, paths: [path] });
      return [count, Number(max)];
    };
    await expect.poll(async () => (await page.status()).progress).toBeUndefined();
    return { log, page, summary };
  }

  it.each([100, 30_000])(
    "gives old values or new, never a mix, and is read again when asked (%i samples)",
    async (count) => {
      const { log, page, summary } = await opened(logWith(["/a", "/b"], count));
      expect(await summary("/a")).toEqual([count, 1]);
      writeFileSync(log, logWith(["/b", "/a"], count));
      await expect(summary("/b")).rejects.toThrow("was changed on disk");
      await expect.poll(async () => (await page.status()).onDisk).toBe("rewritten");
      await page.request("readAgain", { source });
      await expect.poll(() => summary("/b")).toEqual([count, 2]);
      expect((await page.status()).onDisk).toBeUndefined();
    },
  );

  it("is followed while it grows, and opens as it is now once it has shrunk or been replaced", async () => {
    const [short, long] = [logWith(["/a"], 100), logWith(["/a"], 300)];
    const { log, page, summary } = await opened(short);
    appendFileSync(log, long.subarray(short.length));
    await expect.poll(() => summary("/a")).toEqual([300, 1]);
    truncateSync(log, short.length);
    await page.request("open", { kind: "log", location: log });
    expect(await summary("/a")).toEqual([100, 1]);
    renameSync(scratchFile("other.wpilog", logWith(["/a"], 100, 5)), log);
    await page.request("open", { kind: "log", location: log });
    expect(await summary("/a")).toEqual([100, 5]);
  });
});

describe("small logs", () => {
  const log = () =>
    logOf(({ put, schema }) => {
      schema("Point", "double x");
      put("/Range", "string", 0.5, "none yet");
      put("/Setting", "double", 0.5, 3);
      for (const [seconds, isEnabled] of [
        [0.5, false],
        [2, true],
        [3, false],
      ])
        put("DS:enabled", "boolean", seconds, isEnabled);
      for (let i = 1; i <= 100; i++) put("/Range", "double", 1 + i / 50, i);
      for (const amps of [99, 1]) put("/Amps", "double", 2, amps);
      put("/Gain", "float", 1, 0.1);
      put("/Wanted", "double", 1, 0.1);
      for (const [i, count] of [2, 0, 3].entries())
        put("/Seen", "struct:Point[]", 1 + i, doubles(...Array(count).fill(1)));
      put("/Own", "json", 1, '{"length": 9}');
      put("/Never", "double[]", 1, []);
      for (const seconds of [3, 2, 1]) put("/Bad", "double", seconds, Uint8Array.of(1));
    });

  it("fire a rule on a sample that is replaced at its own timestamp", () => {
    const rules = scratchFile("rules.json", '{"rules": [{"name": "stall", "when": "{/Amps} > 80"}]}');
    expect(pitscopeJson("check", log(), "--rules", rules)[0].findings).toContainEqual(
      expect.objectContaining({ rule: "stall", fromUs: 2e6, toUs: 2e6 }),
    );
  });

  it("give a formula the numbers among text, a float's own precision, and an array's length", async () => {
    const recording = await openFile(log());
    expect(await valuesOf(recording, "={/Range} * 2")).toEqual(Array.from({ length: 100 }, (_, i) => 2 * i + 2));
    expect((await valuesOf(recording, '={/Range} == "none yet"')).slice(0, 2)).toEqual([true, false]);
    expect((await valuesOf(recording, "=2 == {/Range}")).slice(0, 3)).toEqual([false, true, false]);
    for (const formula of [
      "{/Gain} == 0.1",
      "{/Gain} <= 0.1",
      "!({/Gain} > 0.1)",
      "-0.1 == -{/Gain}",
      "{/Gain} == {/Wanted}",
      "{/Gain} != 0.1000001",
    ])
      expect(await valuesOf(recording, `=${formula}`), formula).toEqual([true]);
    expect([await valuesOf(recording, "/Seen/length"), await valuesOf(recording, "/Own/length")]).toEqual([
      [2, 0, 3],
      [9],
    ]);
    expect((await recording.catalog.expand("/Seen/**")).map(({ path }) => path)).toEqual([
      "/Seen/0/x",
      "/Seen/1/x",
      "/Seen/2/x",
    ]);
  });

  it("say that an array is always empty, and count a value that held only with --hold", () => {
    expect(pitscope("stats", log(), "--signal", "/Never")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("always empty"),
    });
    expect(statsOf(log(), "/Setting", "--when", "enabled")).toMatchObject({ count: 0 });
    expect(statsOf(log(), "/Setting", "--when", "enabled", "--hold")).toMatchObject({ count: 1, max: 3 });
  });

  it("warn of every sample that does not decode, of a --decode that matches in no log, and of an empty trim", () => {
    const out = join(scratchFolder(), "out");
    expect(pitscope("export", log(), "--out", `${out}.csv`, "--signal", "/Bad").stderr).toContain(
      "3 samples were left out",
    );
    expect(
      pitscope("stats", log(), log(), "--signal", "/Amps", "--decode", "/Nope=raw").stderr.match(
        /No channel matches \/Nope/g,
      ),
    ).toHaveLength(1);
    expect(pitscope("export", log(), "--out", `${out}.wpilog`, "--from", "50").stderr).toContain("No sample lies");
  });
});
