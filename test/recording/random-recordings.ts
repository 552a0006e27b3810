// Random recordings, and the small model of what each signal holds when, which every reader is held to.
import fc from "fast-check";
import { encodePayload } from "../../src/formats/wpilog/payloads.ts";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { encodeLinkEvent, LINK_ENTRY } from "../../src/log/link-events.ts";

export const SECOND = 1e6;
const START = 10 * SECOND;
const TOPICS = ["NT:/a", "NT:/b", "NT:/list"];
/** Each signal's channel, and its member of one of that channel's values. */
const SIGNALS = {
  "NT:/a": ["NT:/a", (value) => value],
  "NT:/b": ["NT:/b", (value) => value],
  "NT:/list/1": ["NT:/list", (value) => value?.[1]],
  "NT:/list/length": ["NT:/list", (value) => value?.length],
};
export const PATHS = Object.keys(SIGNALS);

const topic = fc.constantFrom(...TOPICS);
const step = (kind, members = {}) =>
  fc.record({ kind: fc.constant(kind), wait: fc.constantFrom(0, 0, 1, 1, 2), ...members });
const sample = step("sample", { topic, late: fc.constantFrom(0, 0, 0, 0, 1, 3), value: fc.nat(9), length: fc.nat(3) });

export const scripts = fc.array(
  fc.oneof(
    { weight: 14, arbitrary: sample },
    { weight: 3, arbitrary: step("link", { restart: fc.constantFrom("no", "no", "at once", "found later") }) },
    { weight: 2, arbitrary: step("ask", { topics: fc.subarray(TOPICS) }) },
    { weight: 1, arbitrary: step("unpublish", { topic }) },
    { weight: 1, arbitrary: step("retype", { type: fc.constantFrom("double", "string", "int64") }) },
    { weight: 1, arbitrary: step("garble", { topic: fc.constantFrom("NT:/b", "NT:/list") }) },
  ),
  { maxLength: 45, size: "max" },
);

/** Gives the recording's bytes, a piece for each step, and its model. */
export function play(script) {
  const writer = new WpilogWriter();
  const link = writer.start(LINK_ENTRY, "json");
  const topics = Object.fromEntries(
    TOPICS.map((name) => [
      name,
      { type: name.endsWith("list") ? "double[]" : "double", records: [], blind: [], ends: [] },
    ]),
  );
  const pieces = [];
  let [now, gap] = [START, undefined];
  const say = (event) => writer.append(link, now, encodeLinkEvent({ address: "", offsetUs: 0, ...event }));
  const connect = (restarted) => say({ event: "connected", restarted, marksUnpublished: true });
  const lapse = (own, span) => own.blind[own.blind.push(span) - 1];

  function put(name, timeUs, value, payload = encodePayload(topics[name].type, value)) {
    const own = topics[name];
    own.id ??= writer.start(name, own.type, "", now);
    writer.append(own.id, timeUs, payload);
    own.records.push({ timeUs, value });
    // A topic whose next value is no later than its end was never really gone.
    if (own.gone) Object.assign(own.gone, { toUs: timeUs, isEnd: timeUs > own.gone.fromUs });
    own.gone = undefined;
  }
  function unpublish(own) {
    if (own.id === undefined) return;
    writer.finish(own.id, now);
    own.id = undefined;
    own.gone = lapse(own, { fromUs: now, toUs: Infinity, isEnd: true });
  }

  connect(false);
  put("NT:/a", now, 1);
  put("NT:/b", now, 2);
  put("NT:/list", now, [3, 4]);
  for (const { kind, wait, ...given } of script) {
    pieces.push(writer.take());
    now += wait * SECOND;
    if (kind === "sample") {
      const { type } = topics[given.topic];
      const list = Array.from({ length: given.length }, (_, i) => given.value + i);
      put(
        given.topic,
        now - given.late * SECOND,
        type === "string" ? `text ${given.value}` : type === "double[]" ? list : given.value,
      );
    } else if (kind === "garble") {
      put(given.topic, now, undefined, Uint8Array.of(1, 2, 3));
    } else if (kind === "link" && !gap) {
      say({ event: "lost", reason: "silence" });
      gap = { fromUs: now, toUs: Infinity };
      for (const own of Object.values(topics)) lapse(own, gap);
    } else if (kind === "link") {
      connect(given.restart === "at once");
      if (given.restart === "found later") pieces.push(writer.take()) && say({ event: "restarted" });
      Object.assign(gap, { toUs: now, isEnd: given.restart !== "no" });
      gap = undefined;
    } else if (kind === "ask") {
      say({ event: "asked", channels: given.topics, prefixes: [] });
      for (const [name, own] of Object.entries(topics)) {
        if (given.topics.includes(name) && own.unasked) own.unasked.toUs = now;
        own.unasked = given.topics.includes(name)
          ? undefined
          : (own.unasked ?? lapse(own, { fromUs: now, toUs: Infinity }));
      }
    } else {
      unpublish(topics[given.topic ?? "NT:/a"]);
      if (kind === "retype") topics["NT:/a"].type = given.type;
    }
  }
  now += SECOND;
  say({ event: "a later release's" });
  pieces.push(writer.take());

  /** In time order, ties in file order. The value is undefined where the record lacks the member. */
  const recordsOf = (path) => {
    const [name, memberOf] = SIGNALS[path];
    return topics[name].records
      .map(({ timeUs, value }) => ({ timeUs, value: memberOf(value) }))
      .sort((a, b) => a.timeUs - b.timeUs);
  };
  const blindOf = (path) => topics[SIGNALS[path][0]].blind;
  const heldAt = (path, atUs) => {
    const last = recordsOf(path).findLast(({ timeUs }) => timeUs <= atUs);
    if (last?.value === undefined) return undefined;
    const hasLapsed = ({ fromUs, toUs, isEnd }) => fromUs <= atUs && (atUs < toUs || (isEnd && last.timeUs <= fromUs));
    return last.timeUs === atUs || !blindOf(path).some(hasLapsed) ? last : undefined;
  };
  return {
    pieces,
    model: {
      fromUs: START,
      toUs: now,
      /** Every whole and half second. */
      times: Array.from({ length: (2 * (now - START)) / SECOND + 9 }, (_, i) => START + ((i - 8) * SECOND) / 2),
      samplesOf: (path) => recordsOf(path).filter(({ value }) => value !== undefined),
      heldAt,
      valueAt: (path, atUs) => heldAt(path, atUs)?.value,
      isBlindAt: (path, atUs) => blindOf(path).some(({ fromUs, toUs }) => fromUs <= atUs && atUs < toUs),
    },
  };
}
