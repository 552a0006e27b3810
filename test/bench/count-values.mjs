// The least that a NetworkTables client can do: `node count-values.mjs PORT SECONDS` decodes values and counts them.
import { Decoder } from "@msgpack/msgpack";
import WebSocket from "ws";

const [port, seconds] = process.argv.slice(2).map(Number);
const socket = new WebSocket(`ws://127.0.0.1:${port}/nt/count`, "v4.1.networktables.first.wpi.edu");
const decoder = new Decoder();
let values = 0;
socket.on("open", () => {
  const params = { topics: [""], subuid: 1, options: { prefix: true, all: true, periodic: 0.02 } };
  socket.send(JSON.stringify([{ method: "subscribe", params }]));
});
socket.on("message", (message, isBinary) => {
  if (isBinary) for (const _ of decoder.decodeMulti(message)) values++;
});
setTimeout(() => {
  console.log(`Counted ${values} values`);
  socket.terminate();
}, seconds * 1000);
