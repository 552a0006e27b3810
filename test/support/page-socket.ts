import { once } from "node:events";
import { onTestFinished } from "vitest";
import WebSocket from "ws";
import { decodeMessage, encodeMessage, SOCKET_PATH } from "../../src/server/protocol/index.ts";

/** Speaks to an engine as its page does, through the link that the engine gave. */
export async function connectAsPage(link) {
  const url = new URL(link);
  const socket = new WebSocket(`ws://${url.host}${SOCKET_PATH}${url.search}`);
  const waiting = new Map();
  let lastId = 0;
  onTestFinished(() => socket.terminate());
  socket.on("message", (bytes) => {
    const { id, result, error } = decodeMessage(bytes);
    if (error === undefined) waiting.get(id)?.resolve(result);
    else waiting.get(id)?.reject(new Error(error));
  });
  socket.on("close", () => {
    for (const { reject } of waiting.values()) reject(new Error("the engine hung up"));
  });
  await once(socket, "open");
  const request = (method, params = null) =>
    new Promise((resolve, reject) => {
      waiting.set(++lastId, { resolve, reject });
      socket.send(encodeMessage({ id: lastId, method, params }));
    });
  return { socket, request, status: async () => (await request("hello")).sources[0] };
}
