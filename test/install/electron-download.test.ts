// Electron's real installer and downloader, against a mirror and a proxy on loopback. The archive is empty.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { copyFileSync, existsSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { networkSettings, proxyInRegistry, unpackingAdvice } from "../../scripts/electron-advice.mjs";
import { root } from "../../scripts/project.mjs";
import { freePort } from "../support/ports.ts";
import { scratchFolder } from "../support/scratch.ts";

const EMPTY_ZIP = Buffer.from("PK\x05\x06".padEnd(22, "\0"));

async function listening(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

const mirrorOf = (archive) => listening(createServer((_, response) => response.end(archive)));

async function install(archive, mirrorPort, settings = {}) {
  const folder = scratchFolder();
  copyFileSync(join(root, "node_modules/electron/install.js"), join(folder, "install.js"));
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");
  writeFileSync(join(folder, "package.json"), '{"version":"45.0.0"}');
  const sum = createHash("sha256").update(archive).digest("hex");
  writeFileSync(
    join(folder, "checksums.json"),
    JSON.stringify({ [`electron-v45.0.0-${process.platform}-${process.arch}.zip`]: sum }),
  );
  const env = {
    ELECTRON_MIRROR: `http://127.0.0.1:${mirrorPort}/`,
    electron_config_cache: scratchFolder(),
    ...settings,
  };
  const said = await new Promise((done) =>
    execFile(process.execPath, [join(root, "scripts/install-electron.mjs"), folder], { env }, (_, __, stderr) =>
      done(stderr),
    ),
  );
  return { said, isInstalled: existsSync(join(folder, "path.txt")) };
}

it("downloads through npm's proxy, shows its progress, and keeps the proxy's password to itself", async () => {
  const mirror = await mirrorOf(EMPTY_ZIP);
  const proxy = createServer().on("connect", (_, socket) => {
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    socket
      .on("error", () => {})
      .pipe(connect(mirror, "127.0.0.1").on("error", () => {}))
      .pipe(socket);
  });
  const host = `127.0.0.1:${await listening(proxy)}`;
  // Nothing listens there: only the proxy knows the way.
  const { said, isInstalled } = await install(
    EMPTY_ZIP,
    await freePort(),
    networkSettings({ npm_config_https_proxy: `http://pupil:secret@${host}` }),
  );
  expect(said).toBe(`Downloading Electron, once, through the proxy ${host}...\n  100% (0 MB)\n`);
  expect(isInstalled).toBe(true);
});

it("says why a download failed, and why unpacking did", async () => {
  expect(await install(EMPTY_ZIP, await freePort())).toEqual({
    said: expect.stringMatching(/ECONNREFUSED.*https-proxy/s),
    isInstalled: false,
  });
  expect(await install("no zip", await mirrorOf("no zip"))).toEqual({
    said: expect.stringMatching(/could not be unpacked\. \w+/),
    isInstalled: false,
  });
});

it("knows Windows' proxy setting, and its missing runtime", () => {
  const registry = (on, server) =>
    `    ProxyEnable    REG_DWORD    0x${on}\r\n    ProxyServer    REG_SZ    ${server}\r\n`;
  expect([registry(1, "a:80"), registry(1, "http=a:80;https=b:81"), registry(0, "a:80")].map(proxyInRegistry)).toEqual([
    "a:80",
    "b:81",
    undefined,
  ]);
  const errors = "Error: Cannot find native binding. npm has a bug related to optional dependencies";
  expect(unpackingAdvice(errors, "win32", "x64")).toContain("vc_redist.x64.exe");
  expect(unpackingAdvice(errors, "linux")).toBe(errors);
});
