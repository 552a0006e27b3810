// For tests of live sources. Whatever is started here is closed when the test ends.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { decodeMulti, encode } from "@msgpack/msgpack";
import { onTestFinished } from "vitest";
import { WebSocketServer } from "ws";
import { LiveSource } from "../../src/live/live-source.ts";
import { NetworkTablesServer } from "../../src/simulator/networktables-server.ts";

export function closedAfterTest(thing) {
  onTestFinished(() => thing.close());
  return thing;
}

export const startRobot = async (options) => closedAfterTest(await NetworkTablesServer.start(options));

/** Takes a server, a proxy or anything else with a `port`. */
export function watchRobot({ port }, options = {}) {
  const source = new LiveSource({ address: `127.0.0.1:${port}`, ...options });
  onTestFinished(() => source.close().then(() => source.store.close()));
  return source;
}

/** Calls back at once and then at an interval, until the test ends. */
export function repeat(everyMs, action) {
  const timer = setInterval(action, everyMs);
  onTestFinished(() => clearInterval(timer));
  action();
  return () => clearInterval(timer);
}

/** A strict reader that shares no code with the product: it throws unless the bytes are whole, well-formed records. */
export function parseLog(contents) {
  const bytes = Buffer.from(contents);
  if (bytes.toString("latin1", 0, 8) !== "WPILOG\0\x01") throw new Error("no header");
  const open = new Map();
  const entries = [];
  const records = [];
  for (let at = 12 + bytes.readUInt32LE(8); at < bytes.length; ) {
    const widths = bytes[at++];
    const [id, size, timeUs] = [widths & 3, (widths >> 2) & 3, (widths >> 4) & 7].map((width) => {
      const field = Buffer.concat([bytes.subarray(at, at + width + 1)], 8);
      at += width + 1;
      return Number(field.readBigInt64LE());
    });
    const payload = bytes.subarray(at, at + size);
    at += size;
    if (at > bytes.length) throw new Error("the last record is cut");
    if (id !== 0) {
      records.push({ name: open.get(id).name, type: open.get(id).type, timeUs, payload });
      continue;
    }
    const texts = [];
    for (let i = 5; i < size; i += 4 + payload.readUInt32LE(i)) {
      texts.push(payload.toString("utf8", i + 4, i + 4 + payload.readUInt32LE(i)));
    }
    const entryId = payload.readUInt32LE(1);
    if (payload[0] === 0) {
      entries.push({ name: texts[0], type: texts[1], metadata: texts[2] });
      open.set(entryId, entries.at(-1));
    } else if (payload[0] === 1) open.delete(entryId);
    else open.get(entryId).metadata = texts[0];
  }
  const of = (name) => records.filter((record) => record.name === name);
  return {
    entries,
    records,
    of,
    doubles: (name) => of(name).map(({ payload }) => payload.readDoubleLE()),
    links: of("Pitscope:link")
      .map(({ timeUs, payload }) => ({ timeUs, ...JSON.parse(payload) }))
      .filter(({ event }) => event !== "asked"),
  };
}

export const logFile = (path) => parseLog(readFileSync(path));

/** What a live source's store holds now. */
export function stored({ store }) {
  const bytes = new Uint8Array(store.size);
  if (!store.read(bytes, 0)) throw new Error("the store has lost bytes");
  return parseLog(bytes);
}

/** A server that tells the time and otherwise says only what the test makes it say, once a client has subscribed. */
export async function startScriptedRobot(
  script,
  { protocol = "v4.1.networktables.first.wpi.edu", tellsTime = true } = {},
) {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0, handleProtocols: () => protocol });
  const startedAt = performance.now();
  const robot = { connections: 0, pings: 0, nowUs: () => Math.round(10e6 + (performance.now() - startedAt) * 1000) };
  server.on("connection", (socket) => {
    robot.connections++;
    socket.on("ping", () => robot.pings++).on("error", () => {});
    socket.on("message", (message, isBinary) => {
      if (!isBinary) {
        const text = (...messages) => socket.send(JSON.stringify(messages));
        const values = (...all) => socket.send(Buffer.concat(all.map((value) => encode(value))));
        const announce = (id, name, type) => text({ method: "announce", params: { id, name, type, properties: {} } });
        script({ socket, text, values, announce });
      } else if (tellsTime) {
        for (const [, , type, echo] of decodeMulti(message)) socket.send(encode([-1, robot.nowUs(), type, echo]));
      }
    });
  });
  await once(server, "listening");
  onTestFinished(() => {
    for (const socket of server.clients) socket.terminate();
    server.close();
  });
  return Object.assign(robot, { port: server.address().port });
}
