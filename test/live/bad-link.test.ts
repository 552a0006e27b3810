import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { PROTOCOL_4_0 } from "../../src/networktables/protocol.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest, repeat, startRobot, startScriptedRobot, stored, watchRobot } from "../support/live.ts";
import { freePort } from "../support/ports.ts";

const proxyTo = async (robot, settings) => closedAfterTest(await startLinkProxy(robot.port, settings));

/** Publishes a counter every 20 ms. */
function count(robot, name = "/Count") {
  const topic = robot.publish(name, "double");
  let next = 0;
  return repeat(20, () => robot.set(topic, next++));
}

describe("a server that misbehaves", () => {
  test("stamps of -5 s, 0 and 1 µs are kept, and an id never announced costs nothing else", async () => {
    const robot = await startScriptedRobot(({ announce, values }) => {
      announce(1, "/A", "double");
      values([1, -5e6, 1, 1], [1, 0, 1, 2], [99, 5, 17, [1, 2]], [1, 1, 1, 3], [1, 10e6, 1, 4.5]);
    });
    const source = watchRobot(robot);
    await expect.poll(() => stored(source).doubles("NT:/A")).toEqual([1, 2, 3, 4.5]);
    expect(
      stored(source)
        .of("NT:/A")
        .map(({ timeUs }) => timeUs),
    ).toEqual([-5e6, 0, 1, 10e6]);
    await expect.poll(() => source.status.warnings).toEqual([expect.stringContaining("never announced (99)")]);
    expect([source.status.state, robot.connections]).toEqual(["connected", 1]);
  });

  test("bad JSON, a broken message and a value of the wrong type are named, and the link stays up", async () => {
    const robot = await startScriptedRobot(({ socket, text, announce, values }) => {
      socket.send("{not json");
      text({}, null, 7, { method: "announce", params: { name: 1 } }, { method: "future", params: { name: "/A" } });
      announce(1, "/A", "double");
      values([1, 5, 4, "text"], [1, 6, 1, null], [1, 7, 2, 7]);
      socket.send(Buffer.from("940108019401", "hex"));
      socket.send(Buffer.from("940109", "hex"), { fin: false });
      socket.send(Buffer.from("0109", "hex"));
    });
    const source = watchRobot(robot);
    await expect.poll(() => stored(source).doubles("NT:/A")).toEqual([7, 9]);
    await expect
      .poll(() => source.status.warnings.join("\n"))
      .toMatch(/text message.*\n.*\/A that are no double\n.*binary message/);
    expect(robot.connections).toBe(1);
  });

  test("a message of a gigabyte is refused by its header, and the link is made again", async () => {
    const robot = await startScriptedRobot(({ socket, announce, values }) => {
      if (robot.connections === 1) return socket._socket.write(Buffer.from("827f0000000040000000", "hex"));
      announce(1, "/After", "double");
      values([1, robot.nowUs(), 1, 2.5]);
    });
    const source = watchRobot(robot);
    await expect.poll(() => stored(source).doubles("NT:/After")).toEqual([2.5]);
    expect(stored(source).links[1].reason).toBe("the robot sent a message over the limit of 64 MiB");
  });

  test("an id that is used again belongs to its new topic", async () => {
    const robot = await startScriptedRobot(({ text, announce, values }) => {
      announce(1, "/Old", "double");
      values([1, 5, 1, 1]);
      announce(1, "__proto__", "double");
      text({ method: "unannounce", params: { id: 1, name: "/Old" } });
      values([1, 6, 1, 2]);
    });
    const source = watchRobot(robot);
    await expect.poll(() => stored(source).doubles("NT:__proto__")).toEqual([2]);
    expect(stored(source).doubles("NT:/Old")).toEqual([1]);
  });

  test("a 4.0 server is never pinged, and is recorded even if it does not tell the time", async () => {
    const script = ({ announce, values }) => [announce(1, "/A", "double"), values([1, 50e6, 1, 1])];
    const robot = await startScriptedRobot(script, { protocol: PROTOCOL_4_0, tellsTime: false });
    const source = watchRobot(robot);
    await expect.poll(() => stored(source).doubles("NT:/A")).toEqual([1]);
    await expect.poll(() => source.nowUs()).toBeGreaterThanOrEqual(50e6);
    expect(robot.pings).toBe(0);
  });

  test("while nothing answers, the status says why", async () => {
    const source = watchRobot({ port: await freePort() });
    await expect.poll(() => source.status.detail).toContain("no robot program is running there");
    expect([source.status.state, source.nowUs(), stored(source).records]).toEqual(["connecting", undefined, []]);
  });
});

describe("a bad link", () => {
  test.each([
    ["4.1", undefined, 2000],
    ["4.0", [PROTOCOL_4_0], 4000],
  ])(
    "a stall of a %s link is noticed in time, and is a gap with no sample in it",
    async (version, protocols, limitMs) => {
      const robot = await startRobot({ protocols });
      count(robot);
      const proxy = await proxyTo(robot);
      const source = watchRobot(proxy);
      await expect.poll(() => stored(source).of("NT:/Count").length).toBeGreaterThan(5);
      expect(source.status.detail).toContain(`NetworkTables ${version}`);
      proxy.isStalled = true;
      const stalledAt = performance.now();
      await expect.poll(() => source.status.state, { interval: 5 }).toBe("lost");
      expect(performance.now() - stalledAt).toBeLessThan(limitMs);
      const received = stored(source).of("NT:/Count");
      proxy.isStalled = false;
      await expect.poll(() => stored(source).of("NT:/Count").length).toBeGreaterThan(received.length + 5);

      const [, lost, back] = stored(source).links;
      expect(lost.reason).toContain("nothing from the robot");
      expect(lost.timeUs - received.at(-1).timeUs).toSatisfy((us) => us > 0 && us < 1e6);
      expect(back).toMatchObject({ event: "connected", restarted: false, offsetUs: 0 });
      expect(back.timeUs - lost.timeUs).toBeGreaterThan(1e6);
    },
  );

  test("4 Mbit/s, a handshake after 700 ms, a first message of 128 KB and 300 signals make one connection", async () => {
    const robot = await startRobot();
    robot.set(robot.publish("/Big", "raw"), new Uint8Array(128 << 10).fill(7));
    const topics = Array.from({ length: 300 }, (_, i) => robot.publish(`/Signal/${i}`, "double"));
    let tick = 0;
    repeat(20, () => {
      tick++;
      for (const topic of topics) robot.set(topic, tick);
    });
    const proxy = await proxyTo(robot, { bitsPerSecond: 4e6, handshakeMs: 700, delayMs: 10 });
    const source = watchRobot(proxy);
    source.watch(["/Big", ...topics.map(({ name }) => name)]);
    source.setMode("on-screen");
    await expect.poll(() => source.status.values).toBeGreaterThan(300 * 100);

    const log = stored(source);
    const ticks = log.doubles("NT:/Signal/299");
    expect(ticks).toEqual(ticks.map((_, i) => ticks[0] + i));
    expect(log.of("NT:/Big")[0].payload).toHaveLength(128 << 10);
    expect([proxy.connections, log.links.length, source.status.state]).toEqual([1, 1, "connected"]);
  });

  test("the meter shows bandwidth, round trip, lag and the heaviest topic, and warns when the link falls behind", async () => {
    const robot = await startRobot();
    count(robot);
    const camera = robot.publish("/Camera", "raw");
    repeat(20, () => robot.set(camera, new Uint8Array(5000)));
    const proxy = await proxyTo(robot, { delayMs: 30 });
    const source = watchRobot(proxy);
    await expect
      .poll(() => source.status.meter)
      .toMatchObject({
        bitsPerSecond: expect.toSatisfy((bits) => bits > 1e6 && bits < 2.5e6),
        roundTripMs: expect.toSatisfy((ms) => ms >= 60),
        lagMs: expect.toSatisfy((ms) => ms >= 15 && ms < 200),
        heaviest: [{ name: "/Camera" }, { name: "/Count" }],
        isDropping: false,
      });
    proxy.bitsPerSecond = 300_000;
    await expect.poll(() => source.status.warnings.join()).toContain("probably dropping samples");
    proxy.bitsPerSecond = Number.POSITIVE_INFINITY;
    await expect.poll(() => source.status.warnings.join()).toContain("fell behind between");
    expect(proxy.connections).toBe(1);
  });
});

describe("a robot that starts again", () => {
  async function run(options, schema, ...otherTopics) {
    const robot = await startRobot(options);
    for (const name of otherTopics) robot.publish(name, "double");
    robot.set(robot.publish("/.schema/struct:Arm", "structschema"), Buffer.from(schema), 0);
    robot.set(robot.publish("/Default", "double"), schema.length, 0);
    const stop = count(robot);
    return { port: robot.port, close: () => robot.close(stop()) };
  }
  const runsOn = (source, length) => expect.poll(() => stored(source).of("NT:/Count").length).toBeGreaterThan(length);

  test("with its clock at 0, the new run follows the old one, and its own timestamps can be recovered", async () => {
    const first = await run({ startUs: 90e6 }, "double a");
    const source = watchRobot(first);
    await runsOn(source, 5);
    await first.close();
    await expect.poll(() => source.status.state).toBe("lost");
    const old = stored(source).records;
    await run({ port: first.port }, "float a;float b", "/New");
    await runsOn(source, old.length + 5);

    const { records, links, of } = stored(source);
    const { offsetUs, restarted } = links[2];
    const latestOldUs = Math.max(...old.map(({ timeUs }) => timeUs));
    expect(restarted).toBe(true);
    expect(Math.min(...records.slice(old.length).map(({ timeUs }) => timeUs))).toBeGreaterThan(latestOldUs);
    expect(of("NT:/.schema/struct:Arm").map(({ timeUs, payload }) => [timeUs, String(payload)])).toEqual([
      [0, "double a"],
      [offsetUs, "float a;float b"],
    ]);
    expect(Math.abs(source.nowUs() - of("NT:/Count").at(-1).timeUs)).toBeLessThan(1e6);
  });

  test("a new clock that has already passed the old one still shows a new run", async () => {
    const first = await run({}, "double a");
    const source = watchRobot(first);
    await runsOn(source, 0);
    const lastUs = source.nowUs();
    await first.close();
    await sleep(lastUs / 1000 + 800);
    await run({ port: first.port, startUs: lastUs + 200_000 }, "double a");
    await expect.poll(() => stored(source).links[2]?.restarted).toBe(true);
  });

  test("with a clock that ran on, as SystemCore's does, a new default takes effect from the reconnection", async () => {
    const first = await run({ startUs: 90e6 }, "double a");
    const source = watchRobot(first);
    await runsOn(source, 5);
    await first.close();
    await run({ port: first.port, startUs: source.nowUs() }, "float a");
    await expect.poll(() => stored(source).doubles("NT:/Default")).toEqual([8, 7]);
    const { links, of } = stored(source);
    expect(links[2]).toMatchObject({ offsetUs: 0, restarted: false });
    expect(of("NT:/Default")[1].timeUs).toBeGreaterThanOrEqual(links[2].timeUs);
  });
});
