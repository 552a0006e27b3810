// The engine in a process of its own: Electron's utility process, or Node's child process during development.
import { existsSync } from "node:fs";
import { messageOf } from "../decoders/errors.ts";
import { loadDecodeSettings } from "../recording/decoding/load-settings.ts";
import { type Server, startServer } from "../server/server.ts";
import type { EngineStart, FromEngine, Launch, ToEngine } from "./engine-messages.ts";

function tell(message: FromEngine): void {
  if (process.parentPort) process.parentPort.postMessage(message);
  else process.send?.(message);
}

const tellProblem = (error: unknown): void => tell({ kind: "problem", message: messageOf(error) });

async function open(server: Server, { sources, demo }: Launch): Promise<void> {
  for (const source of sources) {
    try {
      server.open(source);
    } catch (error) {
      tellProblem(error);
    }
  }
  if (demo) await server.engine.sources.openDemo().catch(tellProblem);
}

/** A robot comes back as its recording so far, and a new connection. */
function recoveryOf({ engine }: Server): Launch {
  const working = engine.sources.all.filter(({ error }) => !error);
  const sources = working
    .filter(({ kind }) => kind !== "demo")
    .flatMap(({ live, location }) => (live && existsSync(live.file) ? [live.file, location] : [location]));
  const folders = engine.event.state?.isCopy ? [] : engine.event.folders;
  return { sources: [...folders, ...sources], demo: working.some(({ kind }) => kind === "demo") };
}

async function start({ port, token, decoding = {}, ...launch }: EngineStart): Promise<Server> {
  const settings = await loadDecodeSettings(decoding).catch((error) => {
    tellProblem(error);
    return loadDecodeSettings({});
  });
  // Another program may have taken the port of an engine that died.
  const server = await startServer({ settings, port, token }).catch(() => startServer({ settings, token }));
  await open(server, launch);
  tell({ kind: "ready", url: server.url });
  const tellRecovery = (): void => tell({ kind: "recovery", launch: recoveryOf(server) });
  tellRecovery();
  setInterval(tellRecovery, 500);
  return server;
}

// Unlike Node, Electron would only warn of a rejection, and leave the user with no window and no word.
const started = start(JSON.parse(process.argv[process.argv.length - 1])).catch((error) => {
  console.error(error);
  return process.exit(1);
});

async function obey(message: ToEngine): Promise<void> {
  const server = await started;
  if (message.kind === "quit") return server.close().finally(() => process.exit(0));
  if (Object.values(message.launch.decoding ?? {}).some((list) => list?.length > 0)) {
    tellProblem(
      "Pitscope was running already, so schemas, options and plug-ins given now are not used. Close it first.",
    );
  }
  await open(server, message.launch);
}

process.parentPort?.on("message", ({ data }) => void obey(data));
process.on("message", (message: ToEngine) => void obey(message));
for (const event of ["disconnect", "SIGINT", "SIGTERM"]) process.on(event, () => void obey({ kind: "quit" }));
