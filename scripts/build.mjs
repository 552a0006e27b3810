// Builds the engine, its threads and the page into dist/. `--engine` leaves the page as it is.
import { chmodSync, copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build as bundle } from "rolldown";
import { decodersBundle, engineBundle, preloadBundle } from "./engine-bundle.mjs";
import { writeLibraryTypes } from "./library-types.mjs";
import { root } from "./project.mjs";

const dist = join(root, "dist");
const engineOnly = process.argv.includes("--engine");

rmSync(engineOnly ? join(dist, "chunks") : dist, { recursive: true, force: true });
await bundle([engineBundle(), decodersBundle, preloadBundle]);
chmodSync(join(dist, "cli.js"), 0o755);
copyFileSync(join(root, "src/decoders/contract.ts"), join(dist, "plugin.d.ts"));
writeLibraryTypes(join(dist, "types"));
if (!engineOnly) {
  const vite = await import("vite");
  await vite.build({ configFile: join(root, "vite.config.mjs") });
}
