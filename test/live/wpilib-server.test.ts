import { expect, test } from "vitest";
import { LogRecording } from "../../src/recording/log-recording.ts";
import { restartsOf } from "../../src/recording/recording.ts";
import { startLinkProxy } from "../support/link-proxy.ts";
import { closedAfterTest, logFile, repeat, stored, watchRobot } from "../support/live.ts";
import { describeWithPython, runPeer } from "../support/python.ts";
import { startWpilibServer } from "../support/wpilib-server.ts";

const startServer = async (options) => closedAfterTest(await startWpilibServer(options));

/** Once a value has arrived, the subscription is in place. */
async function subscribedTo(server, through = server) {
  await server.set("/Ready", "double", 1);
  const source = watchRobot(through);
  await expect.poll(() => stored(source).doubles("NT:/Ready")).toEqual([1]);
  return source;
}

describeWithPython("with WPILib's real server", () => {
  test("every type is recorded as WPILib's reader expects it", async () => {
    const server = await startServer();
    const source = await subscribedTo(server);
    const cases = [
      ["boolean", true, "True"],
      ["double", Number.NaN, "nan"],
      ["int", -(2n ** 63n), "-9223372036854775808"],
      ["float", 0.5, "0.5"],
      ["string", "Grüße 🤖", "'Grüße 🤖'"],
      ["json", '{"a":1}', `'{"a":1}'`],
      ["boolean[]", [true, false], "[True, False]"],
      ["double[]", [], "[]"],
      ["int[]", [1, -300, 2n ** 53n + 1n], "[1, -300, 9007199254740993]"],
      ["float[]", [Number.NEGATIVE_INFINITY, 2], "[-inf, 2.0]"],
      ["string[]", ["", "b"], "['', 'b']"],
      ["my-sensor", Uint8Array.of(0, 255), "00ff"],
    ];
    for (const [type, value] of cases) await server.set(`no slash ${type}`, type, value, { properties: { unit: "m" } });
    await expect.poll(() => stored(source).of("NT:no slash my-sensor")).toHaveLength(1);
    await source.close();

    const entries = JSON.parse(runPeer("read_recording.py", source.file));
    for (const [type, , printed] of cases) {
      const metadata = '{"properties":{"unit":"m"},"source":"NT"}';
      expect(entries[`NT:no slash ${type}`]).toEqual({
        type: type.replace("int", "int64"),
        metadata,
        values: [printed],
      });
    }
    expect(source.status.warnings).toEqual([]);
  });

  test("changed properties reach the metadata, and a name may come back with another type", async () => {
    const server = await startServer();
    const source = await subscribedTo(server);
    await server.set("/Arm", "double", 1.5, { properties: { unit: "m", old: 1 } });
    await expect.poll(() => stored(source).of("NT:/Arm")).toHaveLength(1);
    await server.setProperties("/Arm", { unit: "rad", old: null });
    const metadata = () => stored(source).entries.find(({ name }) => name === "NT:/Arm").metadata;
    await expect.poll(metadata).toBe('{"properties":{"unit":"rad"},"source":"NT"}');
    await server.unpublish("/Arm");
    await server.set("/Arm", "string", "up");
    await expect
      .poll(() =>
        stored(source)
          .of("NT:/Arm")
          .map(({ type }) => type),
      )
      .toEqual(["double", "string"]);
  });

  test("a cut link is a marked gap, after which cached values and schemas are not stored again", async () => {
    const server = await startServer();
    const proxy = closedAfterTest(await startLinkProxy(server.port, { delayMs: 20 }));
    const source = await subscribedTo(server, proxy);
    await server.play(3);
    await expect.poll(() => stored(source).of("NT:/Arm/Status")).toHaveLength(3);
    const before = stored(source).records.length;
    proxy.isStalled = true;
    await server.set("/Ready", "double", 2);
    proxy.cut();
    proxy.isStalled = false;
    await expect.poll(() => stored(source).doubles("NT:/Ready")).toEqual([1, 2]);
    await source.close();

    const { records, links } = logFile(source.file);
    expect(links.map(({ event }) => event)).toEqual(["connected", "lost", "connected"]);
    expect(links[2]).toMatchObject({ offsetUs: 0, restarted: false });
    expect(records).toHaveLength(before + 3);
  });

  test("a slow link, a late handshake, 128 KB at first and 300 signals make one connection, whose stall is noticed", async () => {
    const server = await startServer();
    await server.set("/Big", "raw", new Uint8Array(128 << 10).fill(7));
    await server.sweep(300, 1);
    const proxy = closedAfterTest(
      await startLinkProxy(server.port, { bitsPerSecond: 4e6, handshakeMs: 700, delayMs: 10 }),
    );
    const source = watchRobot(proxy);
    source.watch(["/Big", ...Array.from({ length: 300 }, (_, i) => `/Signal/${i}`)]);
    source.setMode("on-screen");
    await expect.poll(() => source.status.values).toBe(301);
    await server.sweep(300, 50);
    await expect.poll(() => source.status.values).toBe(301 + 300 * 50);
    expect(stored(source).doubles("NT:/Signal/299")).toEqual([0, ...Array(50).keys()]);
    expect([proxy.connections, stored(source).links.length]).toEqual([1, 1]);

    proxy.isStalled = true;
    await expect.poll(() => source.status.state).toBe("lost");
    await server.set("/Signal/0", "double", -1);
    proxy.isStalled = false;
    await expect.poll(() => stored(source).doubles("NT:/Signal/0").at(-1)).toBe(-1);
    expect(stored(source).links).toMatchObject([
      {},
      { reason: "nothing from the robot for 1.4 s" },
      { restarted: false },
    ]);
    expect(stored(source).of("NT:/Big")).toHaveLength(1);
  });

  test("after kill -9 of the server, data flows again within 2 s of its return, into the same recording", async () => {
    const first = await startServer();
    const source = await subscribedTo(first);
    await first.close();
    await expect.poll(() => source.status.state).toBe("lost");
    const second = await startServer({ port: first.port });
    const backAtUs = await second.nowUs();
    await second.set("/Ready", "double", 2);
    await expect.poll(() => stored(source).doubles("NT:/Ready")).toEqual([1, 2]);
    expect(stored(source).links.at(-1).timeUs - backAtUs).toBeLessThan(2e6);
  });

  test("a redeploy that the clock does not show is told by its constants, and marked; a mere cut is not", async () => {
    const deploy = async (options) => {
      const server = await startServer(options);
      await server.addSchema("struct:Arm", "structschema", "double x");
      await server.set("/Constant", "double", 3);
      return server;
    };
    const first = await deploy();
    const proxy = closedAfterTest(await startLinkProxy(first.port));
    const source = await subscribedTo(first, proxy);
    const events = () => stored(source).links.map(({ event }) => event);
    proxy.cut();
    await expect.poll(events).toHaveLength(3);
    const reconnectedUs = stored(source).links[2].timeUs;
    await expect.poll(() => source.nowUs()).toBeGreaterThan(reconnectedUs + 1.8e6);
    await first.close();
    await deploy({ port: first.port });
    await expect.poll(events).toEqual(["connected", "lost", "connected", "lost", "connected", "restarted"]);
    await source.close();
    const { link } = closedAfterTest(await LogRecording.open(source.file));
    expect(restartsOf(link)).toEqual([link.gaps[1].toUs]);
    expect(link.connections.map(({ offsetUs }) => offsetUs)).toEqual([0, 0, 0]);
  });

  test("a heavy topic that left the screen, which this server goes on sending, is shed by a new connection", async () => {
    const server = await startServer();
    const source = await subscribedTo(server);
    source.watch(["/Camera"]);
    source.setMode("on-screen");
    const stop = repeat(50, () => server.set("/Camera", "raw", new Uint8Array(10_000)).catch(() => {}));
    await expect.poll(() => source.status.meter?.heaviest[0]?.name).toBe("/Camera");
    source.watch([]);
    await expect.poll(() => stored(source).links.at(-2).reason).toContain("shedding");
    await expect.poll(() => source.status.meter?.bitsPerSecond).toBeLessThan(100_000);
    stop();
  });

  test("a query that blocks the engine for 2.5 s costs neither the connection nor a sample", async () => {
    const server = await startServer();
    const source = await subscribedTo(server);
    const played = server.play(200, 10);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500);
    // Before this thread has run again, the samples are on disk.
    expect(logFile(source.file).of("NT:/Drive/Pose").length).toBeGreaterThan(20);
    await played;
    await expect.poll(() => stored(source).of("NT:/Drive/Pose")).toHaveLength(200);
    expect(stored(source).links).toHaveLength(1);
  });

  test("tuning sets the robot's value, tells what the server holds, and is recorded", async () => {
    const server = await startServer();
    const source = await subscribedTo(server);
    const cases = [
      ["double", 1, "2", 2],
      ["float", 1, "0.1", Math.fround(0.1)],
      ["int", 1, "5000000000", 5e9],
      ["boolean", true, "false", false],
      ["string", "a", " <b> ", " <b> "],
    ];
    for (const [type, initial, text, seen] of cases) {
      await server.set(`/Tune/${type}`, type, initial);
      await expect.poll(() => stored(source).of(`NT:/Tune/${type}`)).toHaveLength(1);
      expect(await source.tune(`/Tune/${type}`, text)).toEqual({ outcome: "sent", held: text });
      await expect.poll(() => server.get(`/Tune/${type}`)).toBe(seen);
    }
    await expect.poll(() => stored(source).doubles("NT:/Tune/double")).toEqual([1, 2]);
    await expect.poll(() => server.clients()).toHaveLength(1);
  });

  test("tuning tells the truth when the server keeps its own value, and refuses what is no value of the type", async () => {
    const server = await startServer();
    const source = await subscribedTo(server);
    await server.set("/Stubborn", "double", 7, { timeUs: (await server.nowUs()) + 60e6 });
    await server.set("/List", "double[]", [1]);
    await expect.poll(() => stored(source).of("NT:/List")).toHaveLength(1);
    expect(await source.tune("/Stubborn", "8")).toEqual({ outcome: "differs", held: "7" });
    for (const text of ["", "1,5", "0x10", "NaN", "1e999"]) {
      await expect(source.tune("/Ready", text)).rejects.toThrow("takes a finite number");
    }
    await expect(source.tune("/List", "1")).rejects.toThrow("only numbers, booleans and strings");
    await expect(source.tune("/Nothing", "1")).rejects.toThrow("has no topic /Nothing");
    expect(await server.get("/Ready")).toBe(1);
  });

  test("on a competition field only what is on screen is received, the user is told, and tuning is locked", async () => {
    const server = await startServer();
    const source = await subscribedTo(server);
    source.watch(["/Drive/Pose"]);
    await server.set("/FMSInfo/FMSControlData", "int", 16 | 32);
    await expect.poll(() => stored(source).links).toHaveLength(3);
    expect(source.status).toMatchObject({
      state: "connected",
      mode: "on-screen",
      modeIsAutomatic: true,
      onField: true,
    });
    expect(source.status.warnings.join()).toContain("competition field");
    await expect(source.tune("/Ready", "2")).rejects.toThrow("locked on a competition field");

    await server.set("/FMSInfo/MatchNumber", "int", 3);
    await expect.poll(() => stored(source).of("NT:/FMSInfo/MatchNumber")).toHaveLength(1);
    await server.play(20);
    await expect.poll(() => stored(source).of("NT:/Drive/Pose")).toHaveLength(20);
    expect(stored(source).of("NT:/.schema/struct:Pose2d")).toHaveLength(1);
    expect(stored(source).entries.map(({ name }) => name)).toContain("NT:/Drive/Modules");
    expect(stored(source).of("NT:/Drive/Modules")).toEqual([]);

    source.setMode("everything");
    await expect.poll(() => stored(source).of("NT:/Drive/Modules")).toHaveLength(1);
    expect(source.status).toMatchObject({ mode: "everything", modeIsAutomatic: false });
    expect(stored(source).of("NT:/Drive/Pose")).toHaveLength(20);
    expect(stored(source).doubles("NT:/Ready")).toEqual([1]);
    expect(stored(source).links).toHaveLength(3);
  });
});
