import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { commandOf, root } from "../../scripts/project.mjs";
import { connect, openLog } from "../../src/index.ts";
import { bytesOf } from "../export/exports.ts";
import { describeWithBrowser, openPage } from "../support/browser.ts";
import { closedAfterTest, logFile, startRobot, startScriptedRobot } from "../support/live.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";

const docs = readFileSync(join(root, "docs", "library.md"), "utf8");
const examples = [...docs.matchAll(/```js\n([\s\S]+?)```/g)].map(([, code]) => code);
const printedBy = (code) => [...code.matchAll(/console\.log.*; \/\/ (.*)/g)].map(([, line]) => line);

const MATCH = bytesOf([
  ...[0, 1, 2].map((n) => [
    "/Robot/Pose",
    "struct:Pose2d",
    1 + n / 50,
    new Uint8Array(Float64Array.of(n / 2, 0, 0).buffer),
  ]),
  ["/Arm/Setpoint", "double", 1, 1],
  ["/Arm/Angle", "double", 1, 0.75],
  ["/Lidar", "raw", 1, Uint8Array.of(9)],
  ["NT:/Big", "int64", 1, 2n ** 62n + 1n],
]);

/** A project that has Pitscope installed. */
function project() {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules", "pitscope"), "junction");
  writeFileSync(join(folder, "match.wpilog"), MATCH);
  return folder;
}

const node = (cwd, ...args) =>
  promisify(execFile)(process.execPath, args, { cwd, env: { ...process.env, FORCE_COLOR: "0" } });

test.each(examples.map((code, i) => [i + 1, code]))(
  "example %i of the docs prints what it says, and ends",
  async (_, code) => {
    const robot = await startScriptedRobot(({ announce, values }) => {
      announce(1, "/Power/Battery", "double");
      values(...[12.5, 11.5, 6.5].map((volts, i) => [1, robot.nowUs() + i, 1, volts]));
    });
    const folder = project();
    const script = code.replace(":5810", `:${robot.port}`);
    expect((await node(folder, "--input-type=module", "--eval", script)).stdout.trimEnd().split(/\r?\n/)).toEqual(
      printedBy(code),
    );
  },
);

test("the shipped types check a right program, and refuse a wrong one", async () => {
  const folder = project();
  const program = `
    import { connect, type Decoder, openLog, type Signal } from "pitscope";
    import { openDecoder, type Value } from "pitscope/decoders";
    const decoder: Decoder = { name: "a", accepts: () => true, open: () => ({ decode: (payload) => payload[0] }) };
    const signal: Signal = await (await openLog("a", { decoders: [decoder] })).signal("/a");
    export const values: Float64Array = signal.values;
    export const value: Value = openDecoder("double").decode(new Uint8Array(8));
    for await (const { timeUs } of (await connect("sim")).samples()) timeUs.toFixed();
    // @ts-expect-error
    export const wrong: string[] = signal.timesUs;`;
  writeFileSync(join(folder, "program.mts"), program);
  const options = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
  const { stdout } = await node(folder, commandOf("typescript", "tsc"), ...options, "program.mts").catch(
    (error) => error,
  );
  expect(stdout).toBe("");
});

test("a log's signals are exact, are the caller's own, and say what is near a wrong path", async () => {
  const log = closedAfterTest(await openLog(scratchFile("a.wpilog", MATCH)));
  const [big, bytes] = await log.signals("/Big", "/Lidar");
  expect([big.valueAt(0), big.values[0], bytes.valueAt(0), bytes.values[0]]).toEqual([
    2n ** 62n + 1n,
    2 ** 62,
    "09",
    Number.NaN,
  ]);
  expect(() => big.valueAt(1)).toThrow("none at index 1");
  (await log.signal("/Arm/Angle")).values.fill(0);
  expect((await log.signal("/Arm/Angle")).values).toEqual(Float64Array.of(0.75));
  await expect(log.signal("/Arm/Angel")).rejects.toThrow("nearest are:\n  /Arm/Angle");
  await expect(log.signal("/Robot/Pose")).rejects.toThrow("not a single value");
  await expect(openLog(scratchFile("a.txt", "no log"))).rejects.toThrow("Cannot open");
});

test("a slow loop gets every live sample, also one that came before its schema, until the robot is closed", async () => {
  const server = await startRobot();
  const file = join(scratchFolder(), "kept.wpilog");
  const counter = server.publish("/Count", "struct:Count");
  const schema = server.publish("/.schema/struct:Count", "structschema");
  server.set(counter, new Uint8Array(2));
  const robot = closedAfterTest(await connect(`127.0.0.1:${server.port}`, { file }));
  await expect.poll(() => robot.channels.find(({ name }) => name === "NT:/Count")?.count).toBe(1);
  const samples = robot.samples("/Count/n");
  const first = samples.next();
  server.set(schema, Buffer.from("uint16 n"));
  const values = [(await first).value.value];
  for (let n = 1; n < 30_000; n++) server.set(counter, Uint8Array.of(n, n >> 8));
  for await (const { value } of samples) if (values.push(value) === 30_000) await robot.close();
  expect(values.filter((value, i) => value !== i)).toEqual([]);
  expect([robot.isConnected, logFile(file).of("NT:/Count").length]).toEqual([false, 30_000]);
  await expect(connect(`127.0.0.1:${server.port}`, { file })).rejects.toThrow("never overwritten");
});

test("connecting gives up when told to", async () => {
  const silent = closedAfterTest(
    createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1"),
  );
  await once(silent, "listening");
  await expect(connect(`127.0.0.1:${silent.address().port}`, { timeoutMs: 200 })).rejects.toThrow("did not answer");
});

describeWithBrowser("in a browser", () => {
  test("the decoders' example runs as it is", async () => {
    const page = await openPage("about:blank");
    const printed = [];
    page.on("console", (message) => printed.push(message.text()));
    const bundle = `data:text/javascript;base64,${readFileSync(join(root, "dist", "decoders.js"), "base64")}`;
    const code = examples.find((example) => example.includes("pitscope/decoders"));
    await page.addScriptTag({ type: "module", content: code.replace("pitscope/decoders", bundle) });
    await expect.poll(() => printed).toEqual(printedBy(code));
  });
});
