// Finds or installs the real programs that the tests talk to. Each `install…` returns why it could not, or nothing.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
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

const venv = join(root, ".venv");
const venvPython = join(venv, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
const requirements = join(root, "test/peers/requirements.txt");
const installedRequirements = join(venv, "requirements.txt");

export const findPython = () => (existsSync(installedRequirements) ? venvPython : undefined);

function createVenv() {
  const recentEnough = "import sys; sys.exit(sys.version_info < (3, 11))";
  const python = ["python3", "python", "py"].find((name) => succeeds(name, ["-c", recentEnough], "ignore"));
  return python !== undefined && succeeds(python, ["-m", "venv", "--clear", venv]);
}

export function installRobotPy() {
  const wanted = readFileSync(requirements, "utf8");
  if (findPython() && readFileSync(installedRequirements, "utf8") === wanted) return undefined;
  console.error("Installing RobotPy into .venv for the peer tests...");
  if (!findPython() && !createVenv() && !(aptInstall("python3-venv") && createVenv())) {
    return "RobotPy needs Python 3.11 or later, with its venv module.";
  }
  if (!succeeds(venvPython, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", requirements])) {
    return "pip could not install test/peers/requirements.txt.";
  }
  writeFileSync(installedRequirements, wanted);
  return undefined;
}
