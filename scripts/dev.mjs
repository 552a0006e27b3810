// The page with hot reloading, on an engine that restarts when its source changes. Sources may be given as arguments.
import { fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { join } from "node:path";
import { installPackages, root } from "./project.mjs";

installPackages();
const [{ watch }, vite, { engineBundle }] = await Promise.all([
  import("rolldown"),
  import("vite"),
  import("./engine-bundle.mjs"),
]);

const sources = process.argv.slice(2).filter((source) => source !== "demo");
const start = { sources, demo: sources.length === 0, port: 0, token: randomUUID() };
let engine;
let page;

async function restartEngine() {
  if (engine?.connected) {
    engine.send({ kind: "quit" });
    await once(engine, "exit");
  }
  engine = fork(join(root, "dist", "engine.js"), [JSON.stringify(start)], { cwd: process.env.INIT_CWD });
  engine.on("message", (message) => {
    if (message.kind === "problem") console.error(message.message);
    if (message.kind === "ready") void showPage(new URL(message.url));
  });
}

async function showPage({ origin, port }) {
  start.port = Number(port);
  if (page) return page.ws.send({ type: "full-reload" });
  // The engine accepts only its own origin; its token still guards what comes through here.
  const toEngine = { target: origin, ws: true, changeOrigin: true, headers: { origin } };
  const server = {
    host: "127.0.0.1",
    open: `/?token=${start.token}`,
    proxy: { "^/(socket|upload|download)\\b": toEngine },
  };
  // The scan for packages does not read tsconfig.json, and would look for React.
  const optimizeDeps = { rolldownOptions: { transform: { jsx: { importSource: "preact" } } } };
  page = await vite.createServer({ configFile: join(root, "vite.config.mjs"), server, optimizeDeps });
  await page.listen();
  console.log(`${page.resolvedUrls.local[0]}?token=${start.token}`);
}

watch(engineBundle()).on("event", async (event) => {
  if (event.code === "ERROR") console.error(event.error.message);
  if (event.code !== "BUNDLE_END") return;
  await event.result.close();
  await restartEngine();
});
