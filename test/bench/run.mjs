// Runs Pitscope beside its baselines and prints the ratios. See docs/performance.md.
//   npm run bench -- [SUITE...] [--huge] [--logs FOLDER] [--keep FOLDER]
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { installPackages, runNode } from "../../scripts/project.mjs";
import { floor, here, race, run } from "./timing.mjs";

const SUITES = ["logs", "event", "cache", "formats", "export", "page", "record", "scaling"];

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { huge: { type: "boolean" }, logs: { type: "string" }, keep: { type: "string" } },
});
const unknown = positionals.find((name) => !SUITES.includes(name));
if (unknown) {
  console.error(`There is no suite "${unknown}". There are: ${SUITES.join(", ")}`);
  process.exit(2);
}

installPackages();
runNode("scripts/build.mjs");
const scratchFolder = mkdtempSync(join(tmpdir(), "pitscope-bench-"));
process.on("exit", () => rmSync(scratchFolder, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));
process.env.PITSCOPE_HOME = join(scratchFolder, "home");

/** The path of a generated file, which `--keep` saves from one run to the next. */
function cached(name, write) {
  const folder = options.keep ?? scratchFolder;
  const path = join(folder, name);
  if (existsSync(path)) return path;
  console.error(`Writing ${name}...`);
  mkdirSync(folder, { recursive: true });
  write(`${path}.part`);
  renameSync(`${path}.part`, path);
  return path;
}

const workload = (seconds) =>
  cached(`workload-${seconds}.wpilog`, (path) => run([process.execPath, here("make-log.mjs"), path, String(seconds)]));

const bigLog = workload(1800);
const context = {
  scratchFolder,
  cached,
  bigLog,
  smallLog: workload(180),
  hugeLog: options.huge && workload(18_000),
  ownLogs: options.logs,
  floorSeconds: race([floor(bigLog)], 5)[0],
};

console.log(`${cpus().length} × ${cpus()[0].model}, ${process.platform}, Node ${process.version}\n`);
console.log("| Work | Measured | Target | Holds |\n|---|---|---|---|");
for (const name of positionals.length > 0 ? positionals : SUITES) {
  const { default: suite } = await import(`./${name}.mjs`);
  for (const { work, measured, target, holds } of await suite(context)) {
    console.log(`| ${work} | ${measured} | ${target} | ${target === "" ? "" : holds ? "yes" : "NO"} |`);
  }
}
