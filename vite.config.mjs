import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

export default defineConfig({
  root: fileURLToPath(new URL("renderer", import.meta.url)),
  base: "./",
  logLevel: "warn",
  // The page's content policy allows no data: scripts or fonts, and it is only ever loaded from a nearby disk.
  build: {
    outDir: "../dist/page",
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 2000,
    // So that listing these in api.ts does not draw them into the first chunk: they go with the views that use them.
    rolldownOptions: { treeshake: { moduleSideEffects: [{ test: /renderer[\\/]scene[\\/]/, sideEffects: false }] } },
    license: { fileName: "LICENSES.txt" },
  },
});
