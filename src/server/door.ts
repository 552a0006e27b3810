import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { WebSocketServer } from "ws";
import { serveConnection } from "./connection.ts";
import type { Engine } from "./engine.ts";
import { pageFile } from "./page-files.ts";
import { FILE_PATH } from "./protocol/files.ts";
import { SOCKET_PATH, UPLOAD_PATH } from "./protocol/index.ts";
import type { Role } from "./route.ts";
import { sendFile } from "./send-file.ts";
import { servedFilesOf } from "./served-files.ts";
import { keepUpload, openUpload } from "./upload.ts";

export interface DoorOptions {
  role: Role;
  /** The address to listen on. */
  host: string;
  /** 0 picks a free one. */
  port: number;
  /** Whether this machine goes by a name. Refusing others stops a web page that points its own name at us. */
  isOwnName: (hostname: string) => boolean;
  /** By default a new one. */
  token?: string;
}

/** A listener through which pages of one role reach the engine. */
export interface Door {
  port: number;
  token: string;
  close(): Promise<void>;
}

const MAX_REQUEST_BYTES: Record<Role, number> = { host: 16 << 20, viewer: 256 << 10 };

/** A browser opens up to six while it loads the page, and then keeps one. */
const MAX_VIEWER_SOCKETS = 200;

/** The textures inside a model are fetched as blobs. */
const POLICY =
  "default-src 'self'; img-src 'self' blob: data:; connect-src 'self' blob: data:; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const HEADERS = {
  "Content-Security-Policy": POLICY,
  "X-Content-Type-Options": "nosniff",
  "Referrer-Policy": "no-referrer",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Cache-Control": "no-store",
};

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

function reply(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, { ...HEADERS, "Content-Type": type }).end(body);
}

async function respondWithFile(engine: Engine, url: URL, request: IncomingMessage, response: ServerResponse) {
  const files = servedFilesOf(engine);
  if (request.method === "POST") {
    const kept = files.keep(url.searchParams.get("name") ?? "", request);
    const result = await kept.catch((error: Error) => ({ error: error.message }));
    return reply(response, 200, "application/json", JSON.stringify(result));
  }
  const file = files.find(url.searchParams.get("id") ?? "");
  if (!file || !(await sendFile(request, response, file.path, { ...HEADERS, "Content-Type": file.type })))
    reply(response, 404, "text/plain", "There is no such file.\n");
}

export async function openDoor(engine: Engine, options: DoorOptions): Promise<Door> {
  const { role, host, port, isOwnName, token = randomBytes(18).toString("base64url") } = options;
  const isToken = (given: string | null | undefined): boolean => timingSafeEqual(digest(given ?? ""), digest(token));
  const cookieName = (request: IncomingMessage): string => `pitscope-${request.socket.localPort}`;
  /** A cookie is sent to every port of a host, so it is a pass of its own that only fetches the page's files. */
  const filePass = randomBytes(18).toString("base64url");

  /** The request's URL, if it is meant for us and comes from our own page or from no page. */
  const ownUrl = (request: IncomingMessage): URL | undefined => {
    const origin = `http://${request.headers.host}`;
    if (!request.url?.startsWith("/") || !URL.canParse(origin + request.url)) return undefined;
    const url = new URL(origin + request.url);
    const isOurs =
      url.origin === origin && isOwnName(url.hostname) && Number(url.port || 80) === request.socket.localPort;
    return isOurs && (request.headers.origin ?? origin) === origin ? url : undefined;
  };

  const respond = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const url = ownUrl(request);
    const hasToken = isToken(url?.searchParams.get("token"));
    const cookie = `${cookieName(request)}=${filePass}`;
    const hasPass =
      url?.pathname !== "/" && request.method === "GET" && request.headers.cookie?.split(/;\s*/).includes(cookie);
    if (!url || !(hasToken || hasPass))
      return reply(response, 403, "text/plain", "Open the whole link that Pitscope gave, token included.\n");
    if (url.pathname === FILE_PATH) {
      if (hasToken && role === "host") return respondWithFile(engine, url, request, response);
      return reply(response, 403, "text/plain", "Only the host's own page gets its files.\n");
    }
    if (request.method === "POST" && url.pathname === UPLOAD_PATH) {
      if (role !== "host") return reply(response, 403, "text/plain", "A viewer can only look.\n");
      const result = await (url.searchParams.has("copy")
        ? keepUpload(engine, url.searchParams, request)
        : openUpload(engine.sources, url.searchParams, request));
      return reply(response, 200, "application/json", JSON.stringify(result));
    }
    const file = request.method === "GET" || request.method === "HEAD" ? pageFile(url.pathname) : undefined;
    if (!file) return reply(response, 404, "text/plain", "There is no such page.\n");
    if (hasToken) response.setHeader("Set-Cookie", `${cookie}; HttpOnly; SameSite=Strict; Path=/`);
    reply(response, 200, file.type, file.bytes);
  };

  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_REQUEST_BYTES[role] });
  const server = createServer((request, response) => void respond(request, response).catch(() => response.destroy()));
  // A log of many gigabytes may take longer to upload than Node allows by default.
  if (role === "host") server.requestTimeout = 0;
  else server.maxConnections = MAX_VIEWER_SOCKETS;
  server.on("upgrade", (request, socket, head) => {
    const url = ownUrl(request);
    if (url?.pathname === SOCKET_PATH && isToken(url.searchParams.get("token"))) {
      sockets.handleUpgrade(request, socket, head, (accepted) => serveConnection(engine, accepted, role));
    } else {
      socket.on("error", () => socket.destroy()).end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n");
    }
  });
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    throw isTaken ? new Error(`Port ${port} is in use. Choose another, or 0 for any free one`) : error;
  }
  return {
    port: (server.address() as AddressInfo).port,
    token,
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      await new Promise((done) => server.close(done));
    },
  };
}
