// The real electron-builder packs the app around a stub in place of Electron, whose binary is not needed for that.
import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { commandOf, root } from "../../scripts/project.mjs";
import { logOf } from "../browser/logs.ts";
import { closedAfterTest } from "../support/live.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startSftpRobot } from "../support/sftp-robot.ts";
import { copyProject, emptyFolder, run } from "./project-copy.ts";

const { getConfig, validateConfiguration } = createRequire(import.meta.url)("app-builder-lib/out/util/config/config");
const { packages } = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8"));

it("the configuration meets electron-builder's schema, and asks for every installer", async () => {
  const config = await getConfig(root, null, null);
  const validate = (changed) => validateConfiguration({ ...config, ...changed }, { isEnabled: false });
  await validate({});
  await expect(validate({ nsis: { perMachin: false } })).rejects.toThrow("nsis");
  expect(config).toMatchObject({
    win: { target: ["nsis", "portable"] },
    nsis: { perMachine: false },
    portable: { unpackDirName: true },
    mac: { target: [{ target: "dmg" }] },
    linux: { target: ["AppImage", "deb"] },
    fileAssociations: expect.arrayContaining([expect.objectContaining({ ext: "wpilog" })]),
  });
  // The width in a PNG's header: electron-builder makes each system's icon from one of at least 512.
  expect(readFileSync(join(root, config.icon)).readUInt32BE(16)).toBeGreaterThanOrEqual(512);
});

/** How Electron's binary marks its fuses: a fixed text, a version and a count. Each follows as 0 or 1. */
const FUSE_WIRE = "dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08";

async function packedApp() {
  const needed = Object.keys(packages).filter((path) => path !== "" && !packages[path].dev);
  const cwd = copyProject(scratchFolder(), ["dist", ...needed]);
  const [electron, output] = [scratchFolder(), emptyFolder()];
  mkdirSync(join(electron, "resources"));
  writeFileSync(join(electron, "electron"), `${FUSE_WIRE}10110001`);
  const settings = {
    electronDist: electron,
    electronVersion: packages["node_modules/electron"].version,
    "directories.output": output,
  };
  const flags = Object.entries(settings).map(([key, value]) => `-c.${key}=${value}`);
  const env = { ...process.env, NO_UPDATE_NOTIFIER: "1" };
  await run(
    process.execPath,
    [commandOf("electron-builder", "electron-builder"), "--linux", "dir", "--x64", ...flags],
    { cwd, env },
  );
  return join(output, "linux-unpacked", "resources", "app");
}

it("the engine runs from just the files that are packed", { timeout: 300_000 }, async () => {
  const app = await packedApp();
  expect(readFileSync(join(app, "../../pitscope"), "latin1")).toBe(`${FUSE_WIRE}00000000`);
  const { main } = JSON.parse(readFileSync(join(app, "package.json"), "utf8"));
  for (const file of [main, "dist/preload.cjs", "resources/icon.png"])
    expect(existsSync(join(app, file)), file).toBe(true);

  const log = logOf(({ put }) => {
    put("/pose", "struct:Rotation2d", 1, new Uint8Array(Float64Array.of(1.5).buffer));
    put("/range", "tfmini", 1, Buffer.from("59592c01e803c8099b", "hex"));
  });
  const start = { sources: [log], demo: true, decoding: { pluginPaths: [join(app, "examples", "tfmini-plugin.mjs")] } };
  const engine = fork(join(app, "dist", "engine.js"), [JSON.stringify(start)], { cwd: scratchFolder(), execArgv: [] });
  onTestFinished(async () => void (engine.send({ kind: "quit" }) && (await once(engine, "exit"))));
  const [{ url }] = await once(engine, "message");
  expect(await (await fetch(url)).text()).toContain("<title>Pitscope</title>");

  const page = await connectAsPage(url);
  const held = async (source, path) => (await page.request("values", { source, paths: [path] }))[0]?.number;
  // A built-in schema, a plug-in, and the threads of the demo robot and of its recording.
  await expect.poll(() => held(1, "/pose/value")).toBe(1.5);
  await expect.poll(() => held(1, "/range/meters")).toBe(3);
  await expect.poll(() => held(2, "NT:/Coprocessor/Imu/celsius")).toBeGreaterThan(30);

  // ssh2 is loaded only now, and without its native part.
  const robot = closedAfterTest(await startSftpRobot());
  robot.put("/u/logs/a.wpilog", readFileSync(log));
  await page.request("setFetchSettings", { address: robot.address, to: scratchFolder(), folder: "", automatic: false });
  await page.request("startFetch", { listOnly: false });
  await expect.poll(async () => (await page.request("fetchState")).logs).toMatchObject([{ state: "copied" }]);
});
