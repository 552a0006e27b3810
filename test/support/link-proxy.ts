// A loopback TCP proxy that behaves like bad Wi-Fi. Change its fields at any time.
import { once } from "node:events";
import { connect, createServer } from "node:net";

const PUMP_MS = 5;
/** As a radio's queue would, it pushes back on the sender once this much is waiting. */
const QUEUE_BYTES = 256 << 10;

export async function startLinkProxy(targetPort, settings = {}) {
  const sockets = new Set();
  const proxy = {
    /** Each way. */
    delayMs: 0,
    /** Extra, before anything of a new connection comes back. */
    handshakeMs: 0,
    bitsPerSecond: Number.POSITIVE_INFINITY,
    /** Nothing passes, not even that the other end has closed. */
    isStalled: false,
    targetPort,
    ...settings,
    connections: 0,
    bytesDown: 0,
    cut() {
      for (const socket of sockets) socket.destroy();
    },
    close() {
      proxy.cut();
      return new Promise((done) => server.close(done));
    },
  };

  function carry(from, to, isDown) {
    const notBefore = performance.now() + (isDown ? proxy.handshakeMs : 0);
    const queue = [];
    let queued = 0;
    let pumpedAt = performance.now();
    from.on("data", (bytes) => {
      queue.push({ bytes, dueAt: Math.max(notBefore, performance.now() + proxy.delayMs) });
      queued += bytes.length;
      if (queued > QUEUE_BYTES) from.pause();
    });
    const pump = setInterval(() => {
      const now = performance.now();
      let allowance = Math.ceil((proxy.bitsPerSecond / 8000) * Math.max(now - pumpedAt, 0.01));
      pumpedAt = now;
      while (!proxy.isStalled && allowance > 0 && queue[0]?.dueAt <= now) {
        const passed = queue[0].bytes.subarray(0, allowance);
        queue[0].bytes = queue[0].bytes.subarray(passed.length);
        if (queue[0].bytes.length === 0) queue.shift();
        to.write(passed);
        allowance -= passed.length;
        queued -= passed.length;
        if (isDown) proxy.bytesDown += passed.length;
      }
      if (queued <= QUEUE_BYTES) from.resume();
      if (from.destroyed && queue.length === 0 && !proxy.isStalled) to.end();
    }, PUMP_MS);
    to.on("close", () => clearInterval(pump));
  }

  const server = createServer({ noDelay: true }, (client) => {
    const robot = connect({ port: proxy.targetPort, host: "127.0.0.1", noDelay: true });
    proxy.connections++;
    for (const socket of [client, robot]) {
      sockets.add(socket);
      socket.on("error", () => {}).on("close", () => sockets.delete(socket));
    }
    carry(client, robot, false);
    carry(robot, client, true);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  return Object.assign(proxy, { port, address: `127.0.0.1:${port}` });
}
