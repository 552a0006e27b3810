import fc from "fast-check";
import { expect, it } from "vitest";
import { DEFAULT_DECODING } from "../../src/recording/decoding/decode-settings.ts";
import { Engine } from "../../src/server/engine.ts";
import { decodeMessage, encodeMessage } from "../../src/server/protocol/index.ts";
import { matchLog } from "../browser/logs.ts";
import { alterationsOf, fuzzing, mutationsOf, SLIP } from "../support/fuzz.ts";
import { closedAfterTest } from "../support/live.ts";

const PATHS = [
  "/Power/Battery",
  "/Drive/Pose",
  "/Drive/Modules/3/speed",
  "/Arm/Status/state",
  "/Arm/Serial",
  "messages",
  "={/Arm/Angle}*2",
  "**",
];
const range = { fromUs: 2e7, toUs: 3e7 };
const at = { source: 1, paths: PATHS.slice(0, 7), timeUs: 25e6 };
const page = { first: 10, count: 5 };

/** Only requests that look: a spoiled one must not be able to dial an address or write a file. */
const REQUESTS = {
  channels: { source: 1 },
  expand: { source: 1, pattern: "/Drive/**", limit: 10 },
  traces: { ...at, range, pixels: 50 },
  values: at,
  statistics: { ...at, range, mode: "enabled" },
  find: { source: 1, condition: "={/Power/Battery} < 7" },
  checkFormula: { source: 1, formula: "={/Arm/Angle}" },
  step: { ...at, direction: 1 },
  unasked: at,
  inspect: { source: 1, path: "/Drive/Pose", timeUs: 25e6 },
  tableRows: { ...at, page },
  messages: { ...at, paths: ["messages"], page, search: "can", levels: ["error"] },
  pairs: { source: 1, x: "/Arm/Angle", y: "/Power/Battery", range },
  structures: { ...at, paths: ["/Drive/Pose", "/Drive/Modules/1", "/Arm"] },
};

function paramsIn(bytes) {
  try {
    return decodeMessage(bytes);
  } catch {
    return null;
  }
}

it("the page's requests", async () => {
  const engine = closedAfterTest(new Engine({ settings: DEFAULT_DECODING }));
  await engine.sources.openLog(matchLog()).indexed;
  const viewer = { role: "viewer", signal: new AbortController().signal, emit() {} };
  const answerTo = (method, params) => engine.request(method, params, viewer);
  for (const [method, params] of Object.entries(REQUESTS)) await answerTo(method, params);

  const spoiled = Object.entries(REQUESTS).map(([method, params]) =>
    fc.tuple(
      fc.constant(method),
      fc.oneof(alterationsOf(params, fc.constantFrom(...PATHS)), mutationsOf(encodeMessage(params)).map(paramsIn)),
    ),
  );
  const property = fc.asyncProperty(fc.oneof(...spoiled), async ([method, params]) => {
    const answer = await answerTo(method, params).catch((error) => error.message);
    expect(Buffer.from(encodeMessage(answer ?? null)).toString("latin1")).not.toMatch(SLIP);
  });
  await fc.assert(property, fuzzing(400));
});
