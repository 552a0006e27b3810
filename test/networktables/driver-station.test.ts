import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { watchDriverStation } from "../../src/networktables/driver-station.ts";

test("a Driver Station's robotIp of 0.0.0.0 means that it has no robot", async () => {
  const lines = ["127.0.0.1", "0.0.0.0"].map((robotIp) => `${JSON.stringify({ robotIp })}\n`);
  const station = createServer((socket) => socket.on("error", () => {}).write(lines.join("")));
  await once(station.listen(0, "127.0.0.1"), "listening");
  const hosts = [];
  const stop = watchDriverStation(station.address().port, (host) => hosts.push(host));
  onTestFinished(() => {
    stop();
    station.close();
  });
  await expect.poll(() => hosts).toEqual(["127.0.0.1", null]);
});
