// RobotPy 2027's Linux wheels need glibc 2.41. An older system borrows Debian 13's, unpacked beside them: the system's
// own libraries and package lists are not touched.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { machine } from "node:os";
import { join } from "node:path";

const WANTED_MINOR = 41;
const OLDEST_MINOR = 17;
export const KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg";

/** The wheels' platforms that pip must be told to take. None where it takes them by itself. */
export function newerLibcPlatforms() {
  const version = process.report.getReport().header.glibcVersionRuntime;
  if (!version || Number(version.split(".")[1]) >= WANTED_MINOR) return [];
  const minors = Array.from({ length: WANTED_MINOR - OLDEST_MINOR + 1 }, (_, i) => WANTED_MINOR - i);
  return minors.map((minor) => `manylinux_2_${minor}_${machine()}`);
}

export function installNewerLibc(venv) {
  const work = join(venv, "apt");
  const succeeds = (program, ...args) => spawnSync(program, args, { cwd: work, stdio: "inherit" }).status === 0;
  mkdirSync(join(work, "lists/partial"), { recursive: true });
  writeFileSync(join(work, "sources.list"), `deb [signed-by=${KEYRING}] http://deb.debian.org/debian trixie main\n`);
  const settings = {
    "Dir::Etc::SourceList": join(work, "sources.list"),
    "Dir::Etc::SourceParts": "/dev/null",
    "Dir::State::Lists": join(work, "lists"),
    "Dir::State::status": "/dev/null",
    "Dir::Cache": work,
  };
  const apt = ["apt-get", "-qq", ...Object.entries(settings).map(([key, value]) => `-o${key}=${value}`)];
  const isUnpacked =
    succeeds(...apt, "update") &&
    succeeds(...apt, "download", "libc6", "libstdc++6", "libgcc-s1") &&
    readdirSync(work).every((name) => !name.endsWith(".deb") || succeeds("dpkg-deb", "-x", name, join(venv, "libc")));
  rmSync(work, { recursive: true, force: true });
  return isUnpacked;
}

/** What to put before a program so that it runs on the borrowed libraries. Nothing where none were borrowed. */
export function borrowedLoader(venv) {
  const libraries = join(venv, "libc/usr/lib", `${machine()}-linux-gnu`);
  const loader = existsSync(libraries) && readdirSync(libraries).find((name) => name.startsWith("ld-linux"));
  return loader ? [join(libraries, loader), "--library-path", libraries] : [];
}
