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

/** Rolldown's options for everything that runs in Node. Each `src/**\/NAME.worker.ts` becomes `dist/NAME.worker.js`. */
export function engineBundle() {
  const workers = globSync("src/**/*.worker.ts", { cwd: root }).map((file) => [basename(file, ".ts"), file]);
  return {
    cwd: root,
    input: {
      cli: "src/cli/main.ts",
      desktop: "src/desktop/main.ts",
      engine: "src/desktop/engine-entry.ts",
      ...Object.fromEntries(workers),
    },
    platform: "node",
    plugins: [importFolder],
    external: (id) => !id.startsWith(".") && !id.startsWith("src/") && !isAbsolute(id),
    output: { dir: join(root, "dist"), format: "esm", chunkFileNames: "chunks/[name]-[hash].js" },
  };
}

/** A sandboxed window can load only one CommonJS file. */
export const preloadBundle = {
  cwd: root,
  input: "src/desktop/preload.ts",
  external: ["electron"],
  output: { file: join(root, "dist", "preload.cjs"), format: "cjs" },
};
