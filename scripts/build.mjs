// Builds the engine, its threads and the page into dist/. `--engine` leaves the page as it is.
import { chmodSync, copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build as bundle } from "rolldown";
import { engineBundle, preloadBundle } from "./engine-bundle.mjs";
import { root } from "./project.mjs";

const dist = join(root, "dist");
const engineOnly = process.argv.includes("--engine");

rmSync(engineOnly ? join(dist, "chunks") : dist, { recursive: true, force: true });
await bundle([engineBundle(), preloadBundle]);
chmodSync(join(dist, "cli.js"), 0o755);
copyFileSync(join(root, "src/decoders/contract.ts"), join(dist, "plugin.d.ts"));
if (!engineOnly) {
  const vite = await import("vite");
  await vite.build({ configFile: join(root, "vite.config.mjs") });
}
