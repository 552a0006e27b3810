import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { globSync } from "tinyglobby";
import { root } from "./project.mjs";

const EAGER_GLOB = /import\.meta\.glob<\w+>\("([^"]+)", \{ eager: true, import: "default" \}\)/;

/** Vite's `import.meta.glob`, in the one form that the engine uses to find its commands and routes. */
const importFolder = {
  name: "import-folder",
  transform: {
    filter: { code: EAGER_GLOB },
    handler(code, id) {
      const files = globSync(EAGER_GLOB.exec(code)[1], { cwd: dirname(id) }).sort();
      const imports = files.map((file, i) => `import found${i} from "./${file}";\n`).join("");
      return code.replace(EAGER_GLOB, `{ ${files.map((file, i) => `"./${file}": found${i}`).join(", ")} }`) + imports;
    },
  },
};

/** Finding the files of these would be a tenth of a short call's time, and importing ws a quarter of a recording's start. */
const BUNDLED_PACKAGES = ["commander", "env-paths", "is-safe-filename", "ws"];

/** REV's frame definitions, in src/decoders/rev. */
const BUNDLED_DATA = ["@rev-robotics/revlog-converter"];

function licenceOf(name) {
  const folder = join(root, "node_modules", name);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${readFileSync(join(folder, file), "utf8")}`;
}

const bundledPackages = {
  name: "bundled-packages",
  // Importing `process` as a module reads each of its properties, which opens stdin among much else.
  resolveId: {
    filter: { id: /^node:process$/ },
    handler: (_, __, { kind }) => (kind === "import-statement" ? "\0process" : null),
  },
  load: { filter: { id: /^\0process$/ }, handler: () => "export default process;" },
  generateBundle() {
    this.emitFile({
      type: "asset",
      fileName: "LICENSES.txt",
      source: [...BUNDLED_PACKAGES, ...BUNDLED_DATA].map(licenceOf).join("\n"),
    });
  },
};

/** One character beyond Latin-1 makes V8 decode a whole file slowly, and keep it at two bytes a character. */
const asciiOnly = {
  name: "ascii-only",
  generateBundle(_, files) {
    const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
    for (const file of Object.values(files)) if (file.code) file.code = file.code.replace(/[\x80-\uffff]/g, escaped);
  },
};

/** What reading any log needs is one file, for the same reason: these, and all that they import, but nothing more. */
const LOG_READING = [
  "recording/log-recording",
  "season/season",
  "season/find-logs",
  "season/jobs/stats",
  "analysis/checks/rule",
  "analysis/roles/team-robot-path",
  "export/request",
  "platform/folders",
];
const isLogReading = (id) => LOG_READING.some((name) => id.replaceAll("\\", "/").endsWith(`/src/${name}.ts`));

/** Rolldown's options for everything that runs in Node. Each `src/**\/NAME.worker.ts` becomes `dist/NAME.worker.js`. */
export function engineBundle() {
  const workers = globSync("src/**/*.worker.ts", { cwd: root }).map((file) => [basename(file, ".ts"), file]);
  return {
    cwd: root,
    input: {
      cli: "src/cli/main.ts",
      index: "src/index.ts",
      desktop: "src/desktop/main.ts",
      engine: "src/desktop/engine-entry.ts",
      ...Object.fromEntries(workers),
    },
    platform: "node",
    plugins: [importFolder, bundledPackages, asciiOnly],
    external: (id) =>
      !id.startsWith(".") &&
      !id.startsWith("src/") &&
      !isAbsolute(id) &&
      ![...BUNDLED_PACKAGES, "node:process"].includes(id),
    output: {
      dir: join(root, "dist"),
      format: "esm",
      // Every call parses this anew. Names stay, for stacks and profiles.
      // Compressing also puts constants in their places, which takes a fifth off some hot loops.
      minify: { compress: { keepNames: { function: true, class: true } }, mangle: false },
      chunkFileNames: "chunks/[name]-[hash].js",
      codeSplitting: { groups: [{ name: "logs", test: isLogReading }] },
    },
  };
}

/** One file that imports nothing, so that a page can load it as it is. */
export const decodersBundle = {
  cwd: root,
  input: "src/library/decoders.ts",
  platform: "browser",
  output: { file: join(root, "dist", "decoders.js"), format: "esm" },
};

/** A sandboxed window can load only one CommonJS file. */
export const preloadBundle = {
  cwd: root,
  input: "src/desktop/preload.ts",
  external: ["electron"],
  output: { file: join(root, "dist", "preload.cjs"), format: "cjs" },
};
