// WPILib's real NetworkTables server (pyntcore) on 127.0.0.1. Use it inside `describeWithPython`.
import { once } from "node:events";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "./ports.ts";
import { startPeer } from "./python.ts";

/** What `play` publishes as its sample `i`, by topic. It counts on from one call to the next. */
export const playedSample = (i) => ({
  "/Drive/Pose": { translation: { x: i * 0.25, y: 8 - i * 0.125 }, rotation: { value: 0.5 } },
  "/Drive/Modules": [0, 1, 2, 3].map((module) => ({ speed: i + module * 0.25, angle: { value: module * 0.5 } })),
  /** `mode` is an enum of idle, intake and shoot; it, `ready` and the signed `trim` are bit-fields. */
  "/Arm/Status": { mode: i % 3, ready: i % 2 === 1, trim: (i % 32) - 16, serial: 2n ** 63n + BigInt(i) },
});

const hex = (bytes) => Buffer.from(bytes).toString("hex");

/** JSON has no 64-bit integers, NaN or bytes. */
function toJson(value) {
  if (value instanceof Uint8Array) return hex(value);
  if (Array.isArray(value)) return value.map(toJson);
  return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;
}

async function accepts(port) {
  const socket = connect(port, "127.0.0.1");
  return once(socket, "connect")
    .then(() => true)
    .catch(() => false)
    .finally(() => socket.destroy());
}

export async function startWpilibServer({ port } = {}) {
  port ??= await freePort();
  const child = startPeer("nt_server.py", String(port));
  const exited = once(child, "exit");
  const waiting = [];
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  child.stdin.on("error", () => {});
  createInterface(child.stdout).on("line", (line) => line.startsWith("answer ") && waiting.shift()(line.slice(7)));
  const ask = async (command, params = {}) => {
    child.stdin.write(`${JSON.stringify({ command, ...params })}\n`);
    const answer = await Promise.race([new Promise((done) => waiting.push(done)), exited.then(() => undefined)]);
    const { result, error } = answer ? JSON.parse(answer) : { error: `the server ended: ${stderr}` };
    if (error) throw new Error(`${command}: ${error}`);
    return result;
  };
  const nowUs = () => ask("now");
  await nowUs();
  while (!(await accepts(port)) && child.exitCode === null) await sleep(20);

  return {
    port,
    address: `127.0.0.1:${port}`,
    /** The server's clock, which tells the date. */
    nowUs,
    /** Publishes the next `count` of `playedSample`. A client gets them all only if it has subscribed before. */
    play: (count, periodMs = 2) => ask("play", { count, periodMs }),
    /** Counts from 0 on each of `/Signal/0` and up, at about 50 Hz. */
    sweep: (topics, count) => ask("sweep", { topics, count }),
    /** Any type string. A type that NetworkTables does not know takes a Uint8Array. */
    set: (name, type, value, { timeUs, properties } = {}) =>
      ask("set", { name, type, value: toJson(value), timeUs, properties }),
    /** Publishes `/.schema/<name>` from text or bytes, such as ("struct:Point", "structschema", "double x"). */
    addSchema: (name, type, schema) => ask("schema", { name, type, hex: hex(schema) }),
    /** The value that the robot's program sees, of a topic that it has set before. */
    get: (name) => ask("get", { name }),
    unpublish: (name) => ask("unpublish", { name }),
    setProperties: (name, update) => ask("properties", { name, update }),
    /** The names of the connected clients. */
    clients: () => ask("clients"),
    /** With no goodbye to its clients, as when a robot's program crashes. */
    async close() {
      child.kill("SIGKILL");
      await exited;
    },
  };
}
