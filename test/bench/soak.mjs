// Records a heavy robot for a long time while a window asks for plots, then checks the file and the engine's memory.
//   node test/bench/soak.mjs                             100,000 values a second for 10 minutes (needs 1.2 GB of disk)
//   node test/bench/soak.mjs --topics 500 --minutes 60   a usual robot for an hour
// Run `npm run build` first. Exits with 1 if a check fails.
import { fork, spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { decode, encode } from "@msgpack/msgpack";
import WebSocket from "ws";

const { values: options } = parseArgs({
  options: { topics: { type: "string", default: "2000" }, minutes: { type: "string", default: "10" } },
});
const [topics, minutes] = [Number(options.topics), Number(options.minutes)];
const HERTZ = 50;
/** Ten periods, each a minute in the default run, of which the second is the baseline. */
const PERIODS = 10;
const PLOTTED = Array.from({ length: 10 }, (_, i) => `/Load/${Math.floor((i * topics) / 10)}`);

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const nextLine = async (lines) => (await once(lines, "line"))[0];
const percentile = (numbers, share) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length * share)];

async function connectWindow(url) {
  const socket = new WebSocket(url.replace("http", "ws").replace("/?", "/socket?"));
  const waiting = new Map();
  const window = { source: undefined, lastId: 0 };
  socket.on("message", (bytes) => {
    const { id, event, data, result, error } = decode(bytes);
    if (event === "sources") [window.source] = data;
    if (error) throw new Error(error);
    waiting.get(id)?.(result);
    waiting.delete(id);
  });
  await once(socket, "open");
  window.request = (method, params) => {
    socket.send(encode({ id: ++window.lastId, method, params }));
    return new Promise((done) => waiting.set(window.lastId, done));
  };
  while (!window.source?.range) await sleep(20);
  return window;
}

/** What a window asks for to draw one frame of the last ten seconds. */
async function frame({ source: { id, range }, request }) {
  const started = performance.now();
  const view = { fromUs: range.toUs - 10e6, toUs: range.toUs };
  await request("traces", { source: id, paths: PLOTTED, range: view, pixels: 1000 });
  return performance.now() - started;
}

/** Reads the file with no code of the product's. Each topic must count up from 0 with nothing missing or doubled. */
async function countInOrder(file) {
  const topicOfId = [];
  const nextLoop = new Array(topics).fill(0);
  const found = { inOrder: 0, wrong: 0 };
  let rest;
  for await (const chunk of createReadStream(file, { highWaterMark: 1 << 20 })) {
    const bytes = rest ? Buffer.concat([rest, chunk]) : chunk.subarray(12 + chunk.readUInt32LE(8));
    let at = 0;
    for (;;) {
      const [idWidth, sizeWidth] = [(bytes[at] & 3) + 1, ((bytes[at] >> 2) & 3) + 1];
      const start = at + 2 + idWidth + sizeWidth + (bytes[at] >> 4);
      const end = start > bytes.length ? start : start + bytes.readUIntLE(at + 1 + idWidth, sizeWidth);
      if (end > bytes.length) break;
      const id = bytes.readUIntLE(at + 1, idWidth);
      const topic = topicOfId[id];
      if (topic !== undefined)
        found[bytes.readDoubleLE(start) === nextLoop[topic]++ + topic / 10000 ? "inOrder" : "wrong"]++;
      else if (id === 0 && bytes[start] === 0) {
        const name = bytes.toString("utf8", start + 9, start + 9 + bytes.readUInt32LE(start + 5));
        if (name.startsWith("NT:/Load/")) topicOfId[bytes.readUInt32LE(start + 1)] = Number(name.slice(9));
      }
      at = end;
    }
    rest = bytes.subarray(at);
  }
  return { ...found, cutBytes: rest.length };
}

const home = mkdtempSync(join(tmpdir(), "pitscope-soak-"));
const robot = spawn(process.execPath, [here("load-robot.mjs"), topics, HERTZ], { stdio: ["pipe", "pipe", "inherit"] });
const robotLines = createInterface(robot.stdout);
const tellsUsage = `import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("message", () => process.send({ rss: process.memoryUsage.rss(), ...process.cpuUsage() }));`;
const engine = fork(here("../../dist/cli.js"), ["serve", `127.0.0.1:${await nextLine(robotLines)}`, "--no-open"], {
  execArgv: ["--import", `data:text/javascript,${encodeURIComponent(tellsUsage)}`],
  env: { ...process.env, PITSCOPE_HOME: home },
  stdio: ["ignore", "pipe", "inherit", "ipc"],
});
process.on("exit", () => {
  engine.kill();
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});
const usage = async () => engine.send("usage") && (await once(engine, "message"))[0];
const window = await connectWindow(await nextLine(createInterface(engine.stdout)));

console.log(
  `${topics} topics at ${HERTZ} Hz for ${minutes} minutes\nminute  memory MB  CPU %  frame ms (median, 95th)`,
);
const periods = [];
const periodMs = (minutes * 60_000) / PERIODS;
const startedAt = performance.now();
let before = await usage();
for (let period = 1; period <= PERIODS; period++) {
  const [frames, sizes] = [[], []];
  while (frames.length === 0 || performance.now() - startedAt < period * periodMs) {
    frames.push(await frame(window));
    sizes.push((await usage()).rss / 1e6);
    await sleep(Math.max(0, 33 - frames.at(-1)));
  }
  const after = await usage();
  const cpu = (after.user + after.system - before.user - before.system) / periodMs / 10;
  before = after;
  periods.push({ megabytes: percentile(sizes, 0.5), frameMs: percentile(frames, 0.5) });
  const cells = [
    (period * minutes) / PERIODS,
    percentile(sizes, 0.5),
    cpu,
    percentile(frames, 0.5),
    percentile(frames, 0.95),
  ];
  console.log(cells.map((cell) => cell.toFixed(1).padStart(8)).join(""));
}

robot.stdin.write("stop\n");
const sent = Number(await nextLine(robotLines)) * topics;
await sleep(2000);
const { id: source, gaps } = window.source;
const [setOnce] = await window.request("values", { source, paths: ["/Once"] });
await window.request("close", { source });
const [file] = readdirSync(join(home, "recordings")).map((name) => join(home, "recordings", name));
const { inOrder, wrong, cutBytes } = await countInOrder(file);
const growth = periods.at(-1).megabytes / periods[1].megabytes;

const checks = [
  [
    inOrder === sent && wrong === 0 && cutBytes === 0,
    `${inOrder} of ${sent} values on disk in order (${statSync(file).size} bytes)`,
  ],
  [gaps.length === 0, `${gaps.length} gaps in the link`],
  [growth <= 1.2, `memory at the end is ${growth.toFixed(2)} times that of the second period`],
  [setOnce?.number === 42.5, `a value set once at the start shows as ${setOnce?.text}`],
];
for (const [isMet, text] of checks) console.log(`${isMet ? "ok    " : "FAILED"} ${text}`);
console.log(
  `       frame time at the end is ${(periods.at(-1).frameMs / periods[0].frameMs).toFixed(2)} times that of the first period`,
);
process.exit(checks.every(([isMet]) => isMet) ? 0 : 1);
