import { basename, isAbsolute, join } from "node:path";
import { globSync } from "tinyglobby";
import { root } from "./project.mjs";

/** Rolldown's options for everything that runs in Node. Each `src/**\/NAME.worker.ts` becomes `dist/NAME.worker.js`. */
export function engineBundle() {
  const workers = globSync("src/**/*.worker.ts", { cwd: root }).map((file) => [basename(file, ".ts"), file]);
  return {
    cwd: root,
    input: { cli: "src/cli/main.ts", ...Object.fromEntries(workers) },
    platform: "node",
    external: (id) => !id.startsWith(".") && !id.startsWith("src/") && !isAbsolute(id),
    output: { dir: join(root, "dist"), format: "esm", chunkFileNames: "chunks/[name]-[hash].js" },
  };
}
