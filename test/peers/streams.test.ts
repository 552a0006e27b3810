import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { connect } from "../../src/index.ts";
import { openDecoder } from "../../src/library/decoders.ts";
import { printed } from "../decoders/channel.ts";
import { RADIO_SESSION } from "../decoders/wire.ts";
import { closedAfterTest, parseLog } from "../support/live.ts";
import { freePort } from "../support/ports.ts";
import { describeWithPython, startPeer } from "../support/python.ts";
import { scratchFolder } from "../support/scratch.ts";

const manual = fileURLToPath(new URL("../../docs/decoders.md", import.meta.url));

/** p4p gives a union's value without its member's name. */
const asP4p = (value) => (value.either ? { ...value, either: Object.values(value.either)[0] } : value);

describeWithPython("a robot that forwards bytes as the manual says", () => {
  it("gives the values of p4p's own client, and the frames of a serial port", async () => {
    const port = await freePort();
    const peer = startPeer("forward_streams.py", String(port), manual, Buffer.from(RADIO_SESSION).toString("hex"));
    onTestFinished(() => void peer.kill("SIGKILL"));
    let stderr = "";
    peer.stderr.on("data", (text) => (stderr += text));
    const failure = once(peer, "close").then(() => Promise.reject(new Error(`the peer ended: ${stderr}`)));
    const unlessFailed = (work) => Promise.race([work, failure]);
    const report = new Promise((done) =>
      createInterface(peer.stdout).on("line", (line) => line[0] === "[" && done(line)),
    );

    const file = join(scratchFolder(), "forwarded.wpilog");
    const robot = closedAfterTest(
      await unlessFailed(connect(`127.0.0.1:${port}`, { file, options: { framing: "hdlc" } })),
    );
    const marks = robot.samples("/done");
    await unlessFailed(marks.next());
    peer.stdin.write("go\n");
    const received = JSON.parse(await unlessFailed(report));
    await unlessFailed(marks.next());
    expect(received.map((values) => values.length)).toEqual([20, 20, 20, 1]);

    const radio = await robot.signals("/radio/PHY_RSSI", "/radio/NCP_VERSION");
    expect([[...radio[0].values], radio[1].valueAt(0)]).toEqual([[-60, 0x7e], "OPENTHREAD/~}"]);
    const members = ["value", "value/0", "alarm/message", "count", "name"];
    const signals = await robot.signals(...members.map((member) => `/ioc/*/${member}`));
    const signalOf = (id, member) => {
      const signal = signals.find(({ path }) => path === `NT:/ioc/${id}/${member}`);
      return Array.from(signal.timesUs, (_, index) => signal.valueAt(index));
    };

    await robot.close();
    const decoder = openDecoder("pva:stream", { onLeftOut: (error) => expect.fail(error.message) });
    const payloads = parseLog(readFileSync(file)).of("NT:/ioc");
    const messages = printed(payloads.flatMap(({ payload }) => decoder.decode(payload))).filter(({ value }) => value);
    const ids = [...new Set(messages.map(({ request }) => request))];
    const valuesOf = (id) => messages.filter(({ request }) => request === id).map(({ value }) => asP4p(value));
    expect(ids.map(valuesOf)).toEqual(received);

    const [gauge, wave, mixed, got] = received;
    expect(signalOf(ids[0], "value")).toEqual(gauge.map(({ value }) => value));
    expect(signalOf(ids[0], "alarm/message")).toEqual(gauge.map(({ alarm }) => alarm.message));
    expect(signalOf(ids[1], "value/0")).toEqual(wave.map(({ value }) => value[0]));
    expect(signalOf(ids[2], "count")).toEqual(mixed.map(({ count }) => count));
    expect(signalOf(ids[2], "name")).toEqual(mixed.map(({ name }) => name));
    expect(signalOf(ids[3], "value")).toEqual([got[0].value]);
  });
});
