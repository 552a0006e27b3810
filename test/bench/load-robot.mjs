// A NetworkTables server that publishes `node load-robot.mjs TOPICS HZ` doubles to each client, and prints its port.
// Topic i's value in loop n is n + i / 10000, so a reader can tell a sample that is missing, doubled or misplaced.
// A line on stdin stops the values, and is answered with the number of loops that were sent.
import { createInterface } from "node:readline";
import { decodeMulti, encode } from "@msgpack/msgpack";
import { WebSocketServer } from "ws";

const [topics, hertz] = process.argv.slice(2).map(Number);
const VALUE_BYTES = 19;
const VALUES_PER_MESSAGE = 73;
/** Stamps are sent in 32 bits, which last for 71 minutes. */
const nowUs = () => Math.round(performance.now() * 1000);
const timers = [];
let loops = 0;

function sendLoop(socket, loop) {
  const bytes = Buffer.allocUnsafe(topics * VALUE_BYTES);
  const timeUs = nowUs();
  for (let i = 0, at = 0; i < topics; i++, at += VALUE_BYTES) {
    bytes.writeUInt16BE(0x94cd, at);
    bytes.writeUInt16BE(i, at + 2);
    bytes[at + 4] = 0xce;
    bytes.writeUInt32BE(timeUs, at + 5);
    bytes.writeUInt16BE(0x01cb, at + 9);
    bytes.writeDoubleBE(loop + i / 10000, at + 11);
  }
  const step = VALUES_PER_MESSAGE * VALUE_BYTES;
  for (let at = 0; at < bytes.length; at += step) socket.send(bytes.subarray(at, at + step));
}

function publish(socket) {
  const announce = (id, name) => ({ method: "announce", params: { id, name, type: "double", properties: {} } });
  socket.send(
    JSON.stringify([announce(topics, "/Once"), ...Array.from({ length: topics }, (_, i) => announce(i, `/Load/${i}`))]),
  );
  socket.send(encode([topics, nowUs(), 1, 42.5]));
  const startUs = nowUs();
  let loop = 0;
  const timer = setInterval(() => {
    for (; loop < ((nowUs() - startUs) / 1e6) * hertz; loops = ++loop) sendLoop(socket, loop);
  }, 4);
  timers.push(timer);
  socket.on("close", () => clearInterval(timer));
}

const server = new WebSocketServer({ host: "127.0.0.1", port: 0 }, () => console.log(server.address().port));
server.on("connection", (socket) => {
  socket.on("error", () => {});
  socket.on("message", (message, isBinary) => {
    if (!isBinary) return publish(socket);
    for (const [, , type, echo] of decodeMulti(message)) socket.send(encode([-1, nowUs(), type, echo]));
  });
});
createInterface(process.stdin)
  .on("line", () => {
    timers.forEach(clearInterval);
    console.log(loops);
  })
  .on("close", () => process.exit());
