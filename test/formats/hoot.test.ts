// The stand-in is a script with a #! line, which Windows cannot start.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { findLogs } from "../../src/season/find-logs.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { samplesOf, transcoded } from "./support/read-log.ts";

const writer = new WpilogWriter();
writer.appendDouble(writer.start("Phoenix6/TalonFX-1/Position", "double"), 5, 1.5);
const converted = scratchFile("converted", writer.take());
const CONVERT = `fs.copyFileSync(${JSON.stringify(converted)}, process.argv[3]);`;

/** Returns the file in which it notes its calls. */
function standIn(folder, name, action) {
  const calls = join(scratchFolder(), "calls");
  const note = `fs.appendFileSync(${JSON.stringify(calls)}, JSON.stringify(process.argv.slice(2)));`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), `#!${process.execPath}\nconst fs = require("fs"); ${note} ${action}`, {
    mode: 0o755,
  });
  return calls;
}

beforeEach(() => void vi.stubEnv("PATH", scratchFolder()).stubEnv("PITSCOPE_HOME", scratchFolder()));
afterEach(() => void vi.unstubAllEnvs());

it("says how to get owlet, and keeps the log out of a season until then", async () => {
  const log = scratchFile("rio.hoot", "rio");
  await expect(samplesOf(log)).rejects.toThrow(/owlet.*ctr-electronics.*PATH/);
  writeFileSync(join(dirname(log), "a.wpilog"), "");
  expect(findLogs([dirname(log)])).toEqual([join(dirname(log), "a.wpilog")]);
});

describe.runIf(process.platform !== "win32")("with an owlet", () => {
  it("on the PATH converts once, whatever the log is called", async () => {
    const calls = standIn(process.env.PATH, "owlet", CONVERT);
    const log = scratchFile("a $(b) 'c'.hoot", "rio");
    for (const _ of [1, 2]) expect(await samplesOf(log)).toEqual({ "Phoenix6/TalonFX-1/Position": [[5, 1.5]] });
    expect(JSON.parse(readFileSync(calls, "utf8"))).toEqual([log, expect.stringMatching(/\.wpilog$/), "-f", "wpilog"]);
    expect(findLogs([dirname(log)])).toEqual([log]);
  });

  it("in the data folder tries each build, and passes on what they say", async () => {
    const [folder, log] = [join(process.env.PITSCOPE_HOME, "owlet"), scratchFile("a.hoot", "rio")];
    standIn(folder, "owlet-26.1.0-linux", 'console.error("Wrong compliancy"); process.exit(1);');
    await expect(samplesOf(log)).rejects.toThrow("owlet-26.1.0-linux: Wrong compliancy");
    standIn(folder, "owlet-25.4.0-linux", CONVERT);
    expect(await samplesOf(log)).toHaveProperty(["Phoenix6/TalonFX-1/Position"]);
  });

  it("that fails part of the way keeps what it wrote, and warns from the cache too", async () => {
    standIn(process.env.PATH, "owlet", `${CONVERT} console.log("Truncated"); process.exit(2);`);
    const log = scratchFile("a.hoot", "rio");
    for (const _ of [1, 2])
      expect((await transcoded(log)).warnings).toEqual([expect.stringMatching(/^damaged: .*Truncated/)]);
  });
});
