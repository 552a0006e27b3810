import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { NetworkTablesClient } from "../../src/networktables/client.ts";
import { dial } from "../../src/networktables/dialer.ts";
import { ServerClock } from "../../src/networktables/server-clock.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest, startRobot } from "../support/live.ts";
import { freePort } from "../support/ports.ts";

test("all addresses are tried at once, so a black hole and a refusal do not delay the one that answers", async () => {
  const robot = await startRobot();
  const blackHole = closedAfterTest(await startLinkProxy(robot.port, { isStalled: true }));
  const endpoints = [blackHole.port, await freePort(), robot.port].map((port) => ({ host: "127.0.0.1", port }));
  const { endpoint, webSocket } = await new Promise((onOpen) =>
    dial({ endpoints: () => endpoints, clientName: "test", onOpen }),
  );
  webSocket.terminate();
  expect(endpoint.port).toBe(robot.port);
  await expect.poll(() => blackHole.connections).toBe(1);
});

test.each([
  ["2026", ['{"robotIP":0}{"other":1}\n{"robot', 'IP":2130706433}\n']],
  ["2027", ['{"robotIp":""}', '{"robotIp":"127.0.0.1"}']],
])("the address that a Driver Station of %s reports is dialled", async (_, reports) => {
  const robot = await startRobot();
  const station = createServer((socket) => {
    socket.on("error", () => {}).write(reports[0]);
    setTimeout(() => socket.write(reports[1]), 30);
  }).listen(0, "127.0.0.1");
  await once(station, "listening");
  onTestFinished(() => void station.close());
  const ignore = () => {};
  const connection = await new Promise((connected) => {
    const listener = { connected, received: ignore, lost: ignore, unreachable: ignore };
    closedAfterTest(new NetworkTablesClient({ hosts: [], port: robot.port }, listener, [station.address().port]));
  });
  expect(connection.endpoint).toEqual({ host: "127.0.0.1", port: robot.port });
});

test("the clock keeps its best reading under load, but follows a clock that was set", () => {
  const clock = new ServerClock();
  clock.addReply(1000, 50_000, 1200);
  clock.addReply(2000, 51_000, 400_000);
  expect(clock.at(1100)).toBe(50_000);
  clock.addReply(500_000, 9_000_000, 502_000);
  expect(clock.at(501_000)).toBe(9_000_000);
});
