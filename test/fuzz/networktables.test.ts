import { EventEmitter } from "node:events";
import { encode } from "@msgpack/msgpack";
import fc from "fast-check";
import { expect, it } from "vitest";
import { Timeline } from "../../src/live/timeline.ts";
import { TopicRecorder } from "../../src/live/topic-recorder.ts";
import { Connection } from "../../src/networktables/connection.ts";
import { encodeValue, typeNumberOf } from "../../src/networktables/protocol.ts";
import { alterationsOf, fuzzing, mutationsOf, SLIP } from "../support/fuzz.ts";
import { parseLog } from "../support/live.ts";

const TOPICS = Object.entries({
  boolean: true,
  double: 1.5,
  int: 2n ** 60n,
  float: 2.5,
  string: "é",
  "struct:A": Uint8Array.of(1, 2),
  "boolean[]": [true],
  "double[]": [1, 2],
  "int[]": [1, -300],
  "float[]": [1],
  "string[]": ["a", ""],
});
const announce = (id, name, type) => ({
  method: "announce",
  params: { id, name, type, properties: { retained: true } },
});
const CONTROL = [
  ...TOPICS.map(([type], id) => announce(id, `/${type}`, type)),
  { method: "properties", params: { name: "/double", update: { retained: null, unit: "V" } } },
  { method: "unannounce", params: { name: "/float", id: 3 } },
];
const VALUES = Buffer.concat([
  ...TOPICS.map(([type, value], id) => encodeValue(id, 2 ** (4 * id), typeNumberOf(type), value)),
  encode([1, 5, 1, { odd: [new Date(0)] }]),
]);

const text = (value) => [Buffer.from(JSON.stringify(value)), false];
const messages = fc.oneof(
  mutationsOf(VALUES).map((bytes) => [Buffer.from(bytes), true]),
  fc.constant([VALUES, true]),
  mutationsOf(text(CONTROL)[0]).map((bytes) => [Buffer.from(bytes), false]),
  alterationsOf(CONTROL).map(text),
  mutationsOf(encodeValue(-1, 5e6, 2, 1)).map((bytes) => [Buffer.from(bytes), true]),
);

it("NetworkTables messages", () => {
  const property = fc.property(fc.array(messages, { minLength: 1, maxLength: 4 }), (spoiled) => {
    const timeline = new Timeline();
    const recorder = new TopicRecorder(timeline);
    const webSocket = Object.assign(new EventEmitter(), { send() {}, terminate() {} });
    const problems = [];
    let closedFor = "";
    const connection = new Connection(
      { webSocket, socket: { bytesRead: 0 } },
      {
        opened() {},
        ready: () => timeline.connect(connection.clock),
        announced: (topic) => recorder.open(topic),
        problem: (_, problem) => problems.push(problem),
        closed: (reason) => (closedFor ||= reason),
      },
    );
    const last = [text([announce(99, "/last", "double")]), [encodeValue(99, 7, 1, 42), true]];
    for (const message of [text(CONTROL), ...spoiled, ...last]) webSocket.emit("message", ...message);
    connection.close("done");
    expect(problems.join("\n")).not.toMatch(SLIP);
    // Whatever came, the file is well formed, and what follows is recorded.
    const log = parseLog(recorder.writer.take());
    if (closedFor !== "the robot's clock went back") expect(log.doubles("NT:/last")).toEqual([42]);
  });
  fc.assert(property, fuzzing(400));
});
