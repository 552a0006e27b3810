import { homedir } from "node:os";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { WebSocket } from "ws";
import { z } from "zod";
import { messageOf } from "../decoders/errors.ts";
import { dataPath } from "../platform/data-folder.ts";
import type { Engine } from "./engine.ts";
import { decodeMessage, type EngineMessage, encodeMessage } from "./protocol/index.ts";
import type { Client, Role } from "./route.ts";

/** A page that is this far behind is sent no more events; the next one that it gets tells it all. */
const BEHIND_BYTES = 1 << 20;
/** A viewer that asks without reading the answers is dropped. */
const MAX_VIEWER_BYTES = 32 << 20;
const MAX_VIEWER_REQUESTS = 200;

/** One request runs without a pause, so a viewer's must be no larger than a screen needs. */
const MAX_VIEWER_PATHS = 400;
const MAX_VIEWER_CELLS = 100_000;
/** A tablet that went to sleep or left the network says no goodbye. */
const VIEWER_PING_MS = 15_000;

const requestSize = z.object({
  paths: z.array(z.unknown()),
  pixels: z.number().default(0),
  page: z.object({ count: z.number() }).optional(),
});
const requestMessage = z.object({ id: z.number(), method: z.string(), params: z.unknown().default(null) });

/** Viewers take turns, and between them use at most a quarter of the engine's time. */
let viewersTurn: Promise<unknown> = Promise.resolve();

function inViewersTurn(work: () => Promise<void>): Promise<void> {
  let tookMs = 0;
  const done = viewersTurn.then(async () => {
    const start = performance.now();
    await work();
    tookMs = performance.now() - start;
  });
  viewersTurn = done.then(() => sleep(3 * tookMs, undefined, { ref: false }));
  return done;
}

function checkViewersRequest(params: unknown): void {
  const { paths = [], pixels = 0, page } = requestSize.safeParse(params).data ?? {};
  if (paths.length > MAX_VIEWER_PATHS || paths.length * (pixels + (page?.count ?? 0)) > MAX_VIEWER_CELLS) {
    throw new Error("That is more than a viewer can ask for at once");
  }
}

/** An error may say where one of the host's files is. */
function withoutHostPaths(text: string, engine: Engine): string {
  const folders = engine.sources.all.flatMap(({ kind, location, joined }) =>
    kind === "log" ? [location, ...joined.map(({ path }) => path)].map(dirname) : [],
  );
  return [...folders, dataPath(), homedir()]
    .filter((folder) => folder !== dirname(folder))
    .reduce((rest, folder) => rest.replaceAll(folder, "…"), text);
}

function dropWhenSilent(socket: WebSocket): void {
  let isAlive = true;
  const pings = setInterval(() => {
    if (isAlive) socket.ping();
    else socket.terminate();
    isAlive = false;
  }, VIEWER_PING_MS);
  socket.on("pong", () => (isAlive = true)).on("close", () => clearInterval(pings));
}

/** Answers one page's requests for as long as its socket is open. */
export function serveConnection(engine: Engine, socket: WebSocket, role: Role): void {
  const gone = new AbortController();
  const send = (message: EngineMessage): void => socket.send(encodeMessage(message));
  const client: Client = {
    role,
    signal: gone.signal,
    emit(event, data) {
      if (socket.bufferedAmount < BEHIND_BYTES || event !== "sources") send({ event, data });
    },
  };
  const answer = async ({ id, method, params }: z.infer<typeof requestMessage>): Promise<void> => {
    try {
      if (role === "viewer") checkViewersRequest(params);
      if (!gone.signal.aborted) send({ id, result: (await engine.request(method, params, client)) ?? null });
    } catch (error) {
      send({ id, error: role === "host" ? messageOf(error) : withoutHostPaths(messageOf(error), engine) });
    }
  };

  let waiting = 0;
  socket.on("message", (bytes: Buffer) => {
    let request: z.infer<typeof requestMessage>;
    try {
      request = requestMessage.parse(decodeMessage(bytes));
    } catch {
      socket.close(1007, "That is not a request");
      return;
    }
    if (role === "host") void answer(request);
    else if (++waiting > MAX_VIEWER_REQUESTS || socket.bufferedAmount > MAX_VIEWER_BYTES) socket.terminate();
    else void inViewersTurn(() => answer(request)).then(() => waiting--);
  });
  socket.on("error", () => socket.terminate());
  socket.on("close", () => {
    engine.clients.delete(client);
    gone.abort();
  });
  if (role === "viewer") dropWhenSilent(socket);
  engine.clients.add(client);
}
