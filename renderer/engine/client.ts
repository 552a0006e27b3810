// The page's one connection to the engine.
import { signal } from "@preact/signals";
import {
  type DesktopBridge,
  decodeMessage,
  type EngineMessage,
  type Events,
  encodeMessage,
  type Method,
  type Params,
  type Result,
  SOCKET_PATH,
} from "../../src/server/protocol/index.ts";

declare global {
  interface Window {
    pitscopeDesktop?: DesktopBridge;
  }
}

const RETRY_MS = 1000;

/** The engine's greeting: a new object after each reconnection. */
export const session = signal<Result<"hello">>();
export const engineState = signal<"connecting" | "ready" | "lost">("connecting");

const waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
const listeners = new Map<string, Set<(data: unknown) => void>>();
let socket: WebSocket | undefined;
let lastId = 0;

/** The address of one of the engine's HTTP routes, with this page's token. */
export function engineUrl(path: string, parameters: Record<string, string> = {}): URL {
  const url = new URL(path, location.href);
  const token = new URLSearchParams(location.search).get("token") ?? "";
  url.search = new URLSearchParams({ token, ...parameters }).toString();
  return url;
}

export function request<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
  return new Promise((resolve, reject) => {
    if (socket?.readyState !== WebSocket.OPEN) throw new Error("Pitscope's engine is not answering.");
    const id = ++lastId;
    socket.send(encodeMessage({ id, method, params }));
    waiting.set(id, { resolve, reject });
  });
}

/** Returns the way to stop listening. */
export function onEngineEvent<E extends keyof Events>(event: E, listener: (data: Events[E]) => void): () => void {
  const set = listeners.get(event) ?? new Set();
  const untyped = listener as (data: unknown) => void;
  listeners.set(event, set.add(untyped));
  return () => void set.delete(untyped);
}

function receive(message: EngineMessage): void {
  if ("event" in message) {
    for (const listener of listeners.get(message.event) ?? []) listener(message.data);
    return;
  }
  const caller = waiting.get(message.id);
  waiting.delete(message.id);
  if ("error" in message) caller?.reject(new Error(message.error));
  else caller?.resolve(message.result);
}

export function connectToEngine(): void {
  const url = engineUrl(SOCKET_PATH);
  url.protocol = url.protocol.replace("http", "ws");
  const opened = new WebSocket(url);
  socket = opened;
  opened.binaryType = "arraybuffer";
  opened.onmessage = ({ data }) => receive(decodeMessage(new Uint8Array(data)) as EngineMessage);
  opened.onopen = () =>
    request("hello", null).then(
      (hello) => {
        session.value = hello;
        engineState.value = "ready";
      },
      () => opened.close(),
    );
  opened.onclose = () => {
    engineState.value = "lost";
    for (const caller of waiting.values()) caller.reject(new Error("Pitscope's engine stopped answering."));
    waiting.clear();
    setTimeout(connectToEngine, RETRY_MS);
  };
}
