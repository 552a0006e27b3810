// These use npm's cache, and its registry for what the cache lacks.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { root } from "../../scripts/project.mjs";
import { matchLog } from "../browser/logs.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { scratchFolder } from "../support/scratch.ts";
import { copyProject, emptyFolder, run } from "./project-copy.ts";

const env = {
  ...process.env,
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_update_notifier: "false",
  // Without Node's headers ssh2 skips its optional native part, as on a laptop with no compiler.
  npm_config_nodedir: join(process.env.PITSCOPE_HOME, "no-headers"),
};

/** On Windows npm is a batch file, which only a shell can start. */
const npm = (cwd, ...args) =>
  process.platform === "win32"
    ? run(
        "npm",
        args.map((argument) => `"${argument}"`),
        { cwd, env, shell: true },
      )
    : run("npm", args, { cwd, env });

async function tarball() {
  const project = copyProject(scratchFolder());
  symlinkSync(realpathSync(join(root, "node_modules")), join(project, "node_modules"), "junction");
  return join(project, (await npm(project, "pack", "--silent")).trim().split("\n").at(-1));
}

async function gitUrl() {
  const cwd = copyProject(scratchFolder());
  const author = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Copy"]]) await run("git", args, { cwd });
  return `git+${pathToFileURL(cwd)}`;
}

it.each([
  ["npm pack", tarball],
  ["a git URL", gitUrl],
])(
  "installed from %s in an empty folder, it reads a log, is imported and serves the page",
  { timeout: 400_000 },
  async (_, make) => {
    const cwd = emptyFolder();
    writeFileSync(join(cwd, "package.json"), "{}");
    await npm(cwd, "install", await make());
    const log = matchLog();
    const stats = await npm(
      cwd,
      "exec",
      "--no",
      "--",
      "pitscope",
      "stats",
      log,
      "--signal",
      "/Power/Battery",
      "--json",
    );
    expect(JSON.parse(stats)).toMatchObject([{ count: 3001, min: 6, max: 12 }]);

    const script = `import { openLog } from "pitscope";
      import { openDecoder } from "pitscope/decoders";
      const log = await openLog(process.argv[1]);
      console.log((await log.signal("/Power/Battery")).values.length, openDecoder("spinel:c").decode(Uint8Array.of(196)));
      await log.close();`;
    const printed = await run(process.execPath, ["--input-type=module", "--eval", script, log], {
      cwd,
      env: { ...env, FORCE_COLOR: "0" },
    });
    expect(printed.trim()).toBe("3001 [ -60 ]");

    const installed = join(cwd, "node_modules", "pitscope");
    const { bin } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
    const server = spawn(process.execPath, [join(installed, bin.pitscope), "serve", log, "--no-open"], { cwd });
    onTestFinished(async () => void (server.kill() && (await once(server, "exit"))));
    const [url] = await once(createInterface(server.stdout), "line");
    const files = [...(await (await fetch(url)).text()).matchAll(/(?:src|href)="([^"]+)"/g)].map(
      ([, path]) => new URL(path, url),
    );
    expect(files.map(({ pathname }) => pathname).join()).toContain(".js");
    for (const file of files) {
      expect(file.origin).toBe(new URL(url).origin);
      expect((await fetch(file + new URL(url).search)).status).toBe(200);
    }
    const page = await connectAsPage(url);
    await expect
      .poll(async () => (await page.request("values", { source: 1, paths: ["/Power/Battery"] }))[0]?.number)
      .toBe(12);
    expect(existsSync(join(installed, "schemas", "workspace.schema.json"))).toBe(true);
  },
);
