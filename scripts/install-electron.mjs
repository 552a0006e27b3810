// Downloads Electron into its own cache, and has its installer unpack it from there. That installer alone is silent for
// 30 s, waits for ever on a network that does not answer, and hides the cause of a failure.
// usage: install-electron.mjs FOLDER_OF_THE_ELECTRON_PACKAGE
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { unpackingAdvice } from "./electron-advice.mjs";

/** Short, because on a pit's Wi-Fi every start waits for it. */
const FIRST_ANSWER_SECONDS = 6;
const STALL_SECONDS = 60;

const installer = join(process.argv[2], "install.js");
const require = createRequire(installer);

function fail(message) {
  console.error(message);
  process.exit(1);
}

const causesOf = (error) => (error ? [error.message || error.code, ...causesOf(error.cause)] : []);

const silence = new AbortController();
const giveUpIn = (seconds) =>
  setTimeout(() => silence.abort(new Error(`no answer for ${seconds} s`)), seconds * 1000).unref();
let timer = giveUpIn(FIRST_ANSWER_SECONDS);
let shownTenths = 0;

function showProgress({ percent: share, transferred }) {
  clearTimeout(timer);
  timer = giveUpIn(STALL_SECONDS);
  if (Math.floor(share * 10) <= shownTenths) return;
  shownTenths = Math.floor(share * 10);
  console.error(`  ${shownTenths * 10}% (${Math.round(transferred / 1e6)} MB)`);
}

const proxy = process.env.ELECTRON_GET_USE_PROXY && URL.parse(process.env.https_proxy)?.host;
console.error(`Downloading Electron, once${proxy ? `, through the proxy ${proxy}` : ""}...`);
await require("@electron/get")
  .downloadArtifact({
    version: require("./package.json").version,
    artifactName: "electron",
    checksums: require("./checksums.json"),
    cacheRoot: process.env.electron_config_cache,
    downloadOptions: { quiet: true, signal: silence.signal, getProgressCallback: showProgress },
  })
  .catch((error) =>
    fail(
      `Electron could not be downloaded: ${causesOf(error).join(": ")}\n` +
        "The next start tries again. Behind a proxy, first run `npm config set https-proxy http://HOST:PORT`, " +
        "and if it has a certificate of its own, `npm config set cafile FILE`.",
    ),
  );

const { status, stderr } = spawnSync(process.execPath, [installer], { encoding: "utf8" });
if (status !== 0) fail(`Electron was downloaded, but could not be unpacked. ${unpackingAdvice(stderr ?? "")}`);
