import type { Socket } from "node:net";
import WebSocket from "ws";
import { MAX_RECORD_BYTES } from "../formats/contract.ts";
import { type Endpoint, formatEndpoint } from "./addresses.ts";
import { PROTOCOL_4_0, PROTOCOL_4_1 } from "./protocol.ts";

const ROUND_MS = 200;
/** A slow attempt is left to finish, but after this long another starts beside it: the first may be in a black hole. */
const PATIENCE_MS = 1400;
const GIVE_UP_MS = 6000;

export interface Dialled {
  endpoint: Endpoint;
  webSocket: WebSocket;
  socket: Socket;
}

interface DialOptions {
  /** Asked again for each round. */
  endpoints(): Endpoint[];
  clientName: string;
  onOpen(dialled: Dialled): void;
  onFailure?(reason: string): void;
}

function explain(error: NodeJS.ErrnoException): string {
  if (error.code === "ECONNREFUSED") return "no robot program is running there";
  if (error.code === "EHOSTUNREACH" || error.code === "ENETUNREACH") return "this computer is not on its network";
  if (/timed out/.test(error.message)) return "no answer";
  if (/subprotocol|Unexpected server response|Parse Error/.test(error.message)) {
    return `it is no NetworkTables 4 server (${error.message})`;
  }
  return error.message;
}

/** Tries all endpoints at once, again and again, until one answers. Returns the way to stop early. */
export function dial({ endpoints, clientName, onOpen, onFailure }: DialOptions): () => void {
  const attempts = new Map<WebSocket, { where: string; startedAt: number }>();

  const attempt = (endpoint: Endpoint, where: string): void => {
    const webSocket = new WebSocket(`ws://${where}/nt/${clientName}`, [PROTOCOL_4_1, PROTOCOL_4_0], {
      handshakeTimeout: GIVE_UP_MS,
      // A larger value could be recorded but not read back. A server may send one in pieces the size of a packet.
      maxPayload: MAX_RECORD_BYTES,
      maxFragments: MAX_RECORD_BYTES >> 10,
      perMessageDeflate: false,
      // One topic with a badly encoded name must not cost the connection.
      skipUTF8Validation: true,
    });
    attempts.set(webSocket, { where, startedAt: performance.now() });
    webSocket.on("error", (error) => attempts.delete(webSocket) && onFailure?.(explain(error)));
    webSocket.once("upgrade", ({ socket }) =>
      webSocket.once("open", () => {
        attempts.delete(webSocket);
        stop();
        onOpen({ endpoint, webSocket, socket });
      }),
    );
  };

  const round = (): void => {
    const young = [...attempts.values()].filter(({ startedAt }) => performance.now() - startedAt < PATIENCE_MS);
    for (const endpoint of endpoints()) {
      const where = formatEndpoint(endpoint);
      if (!young.some((other) => other.where === where)) attempt(endpoint, where);
    }
  };

  const stop = (): void => {
    clearInterval(timer);
    const losers = [...attempts.keys()];
    attempts.clear();
    for (const webSocket of losers) webSocket.terminate();
  };

  const timer = setInterval(round, ROUND_MS);
  round();
  return stop;
}
