// Finds or installs the real programs that the tests talk to. Each `install…` returns why it could not, or nothing.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { borrowedLoader, installNewerLibc, KEYRING, newerLibcPlatforms } from "./newer-libc.mjs";
import { commandOf, root } from "./project.mjs";

const succeeds = (program, args, stdio = "inherit") => spawnSync(program, args, { cwd: root, stdio }).status === 0;

function browserCandidates() {
  const { env } = process;
  const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
  const windowsFolders = [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA].filter(Boolean);
  const windowsFiles = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];
  return [
    env.PITSCOPE_TEST_BROWSER,
    ...(env.PATH ?? "").split(delimiter).flatMap((folder) => names.map((name) => join(folder, name))),
    ...windowsFolders.flatMap((folder) => windowsFiles.map((file) => join(folder, file))),
    ...["Google Chrome", "Microsoft Edge", "Chromium"].map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
  ];
}

export function findBrowser() {
  const installed = browserCandidates().find((path) => path && existsSync(path));
  if (installed) return installed;
  const downloaded = createRequire(import.meta.url)("playwright-core").chromium.executablePath();
  return existsSync(downloaded) ? downloaded : undefined;
}

function aptInstall(...packages) {
  if (!existsSync("/etc/debian_version")) return false;
  const [program, ...prefix] = process.getuid() === 0 ? ["apt-get"] : ["sudo", "--non-interactive", "apt-get"];
  return (
    succeeds(program, [...prefix, "update", "-qq"]) &&
    succeeds(program, [...prefix, "install", "-y", "-qq", ...packages])
  );
}

export function installBrowser() {
  if (findBrowser()) return undefined;
  console.error("Installing Chromium for the page's tests...");
  if (!aptInstall("chromium") || !findBrowser()) {
    succeeds(process.execPath, [commandOf("playwright-core", "playwright-core"), "install", "--no-shell", "chromium"]);
  }
  return findBrowser() ? undefined : "no Chrome, Edge or Chromium. Install one, or set PITSCOPE_TEST_BROWSER.";
}

/** Two seasons of RobotPy cannot share a virtual environment. */
const SEASONS = {
  2026: { folder: ".venv", requirements: "test/peers/requirements.txt" },
  2027: { folder: ".venv-2027", requirements: "test/peers/requirements-2027.txt", needsNewLibc: true },
};

const pythonIn = (venv) => join(venv, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");

export function findPython(season = 2026) {
  const venv = join(root, SEASONS[season].folder);
  return existsSync(join(venv, "requirements.txt")) ? pythonIn(venv) : undefined;
}

/** The program and the first arguments that run a season's Python. */
export function pythonCommand(season = 2026) {
  const python = findPython(season);
  return python && [...borrowedLoader(join(root, SEASONS[season].folder)), python];
}

function createVenv(venv) {
  const recentEnough = "import sys; sys.exit(sys.version_info < (3, 11))";
  const python = ["python3", "python", "py"].find((name) => succeeds(name, ["-c", recentEnough], "ignore"));
  return python !== undefined && succeeds(python, ["-m", "venv", "--clear", venv]);
}

/** Makes pip take wheels for a newer Linux than this, which it does only for a folder that is named outright. */
function foreignWheels(venv, platforms) {
  const ask = ["-c", "import sysconfig; print(sysconfig.get_path('purelib'))"];
  const target = spawnSync(pythonIn(venv), ask, { encoding: "utf8" }).stdout.trim();
  return ["--only-binary=:all:", "--upgrade", "--target", target, ...platforms.map((name) => `--platform=${name}`)];
}

export function installRobotPy(season = 2026) {
  const { folder, requirements, needsNewLibc } = SEASONS[season];
  const venv = join(root, folder);
  const installed = join(venv, "requirements.txt");
  const wanted = readFileSync(join(root, requirements), "utf8");
  if (findPython(season) && readFileSync(installed, "utf8") === wanted) return undefined;
  console.error(`Installing RobotPy ${season} into ${folder} for the peer tests...`);
  if (!findPython(season) && !createVenv(venv) && !(aptInstall("python3-venv") && createVenv(venv))) {
    return "RobotPy needs Python 3.11 or later, with its venv module.";
  }
  const platforms = needsNewLibc ? newerLibcPlatforms() : [];
  const hasKeyring = () => existsSync(KEYRING) || aptInstall("debian-archive-keyring");
  if (platforms.length > 0 && !(hasKeyring() && installNewerLibc(venv))) {
    return `RobotPy ${season} needs glibc 2.41, and apt could not get Debian 13's.`;
  }
  const pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", requirements];
  if (!succeeds(pythonIn(venv), [...pip, ...(platforms.length > 0 ? foreignWheels(venv, platforms) : [])])) {
    return `pip could not install ${requirements}.`;
  }
  writeFileSync(installed, wanted);
  return undefined;
}
