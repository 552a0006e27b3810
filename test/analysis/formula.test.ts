import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FormulaError } from "../../src/analysis/formula/parser.ts";
import { AbsentError, signalOf, signalsOf } from "../../src/analysis/query.ts";
import { fuzzing } from "../support/fuzz.ts";
import { growingLog, samplesOf, valuesOf } from "../support/recordings.ts";

async function logOf(samples) {
  const log = growingLog();
  log.schema("Arm", "enum{stowed=1,raised=2} int8 state");
  for (const sample of samples) log.put(...sample);
  await log.flush();
  return log.recording;
}

const numbers = (name, pairs) => pairs.map(([seconds, value]) => [name, "double", seconds, value]);
const oneOfEach = () =>
  logOf([
    ["/x", "double", 2, 3],
    ["/odd {name}", "double", 2, 4],
    ["/text", "string", 2, "CAN timeout"],
    ["/arm", "struct:Arm", 2, Uint8Array.of(2)],
  ]);

describe("a formula", () => {
  it("holds inputs that never share a timestamp, and starts once all have a value", async () => {
    const recording = await logOf([
      ...numbers("/set", [
        [1, 10],
        [3, 20],
      ]),
      ...numbers("/got", [
        [2, 1],
        [4, 2],
      ]),
    ]);
    expect(await samplesOf(recording, "={/set} - {/got}")).toEqual([
      [2, 9],
      [3, 19],
      [4, 18],
    ]);
  });

  it.each([
    ["=1 + 2 * {/x} ^ 2", 19],
    ["=-{/x} ^ 2", -9],
    ["=2 ^ {/x} ^ 2 - 10 - 2", 500],
    ["={/x} % 2 / .5e1", 0.2],
    ["={/x} > 2 and not {/x} >= 4", true],
    ["={/x} < 2 || {/x} != 3", false],
    ["={/x} = 3 ? 1 : 2", 1],
    ["=HYPOT({/x}, {/odd {name\\}})", 5],
    ["=max(1, {/x}, 2) + clamp({/x}, 0, 1) + time()", 6],
    ["=bit({/x}, 1) && !bit({/x}, 2)", true],
    ["={/arm/state} == raised", true],
    ['="stowed" != {/arm/state}', true],
    ['={/text} == "CAN timeout" and contains({/text}, "can")', true],
    ["=angleDiffDeg(179, -179 + 0 * {NT:/x})", -2],
  ])("%s is %s", async (formula, value) => {
    expect(await valuesOf(await oneOfEach(), formula)).toEqual([value]);
  });

  it("takes an angle's difference the short way across the wrap at π", async () => {
    const recording = await logOf([...numbers("/a", [[1, 3.1]]), ...numbers("/b", [[2, -3.1]])]);
    expect((await valuesOf(recording, "=angleDiff({/a}, {/b})"))[0]).toBeCloseTo(6.2 - 2 * Math.PI, 12);
  });

  it("works out derivative, integral and moving average on their own argument's samples", async () => {
    const recording = await logOf([
      ...numbers("/x", [
        [1, 2],
        [2, 4],
        [4, 10],
      ]),
      ...numbers("/y", [
        [1, 0],
        [3, 0],
      ]),
    ]);
    expect(await samplesOf(recording, "=derivative({/x}) + {/y}")).toEqual([
      [2, 2],
      [3, 2],
      [4, 3],
    ]);
    expect(await valuesOf(recording, "=integral({/x})")).toEqual([0, 2, 10]);
    expect(await valuesOf(recording, "=movingAverage({/x}, 2.5)")).toEqual([2, 2, 3.6]);
  });

  it.each([
    ["={/x} +", "but found the end", 7],
    ["={/x", "no closing }", 1],
    ["=sqr({/x})", "did you mean sqrt", 1],
    ["=atan2({/x})", "atan2(y, x)", 1],
    ["=2 * {/text}", "This is text", 5],
    ["={/arm/state} == flying", "it has stowed, raised", 17],
    ["={/arm}", "not a single value", 1],
    ["=1 + 1", "needs a signal", 1],
    ["=constructor.constructor('x')", "Expected an operator", 12],
    [`=${"(".repeat(5000)}`, "limit of 200", 201],
    [`={/x}${"+1".repeat(6000)}`, "limit of 10000", 10_000],
  ])("%#: says what is wrong and where", async (formula, message, from) => {
    await expect(signalOf(await oneOfEach(), formula)).rejects.toMatchObject({
      from,
      message: expect.stringContaining(message),
    });
  });

  it("gives a signal or a placed error for any text", async () => {
    const recording = await oneOfEach();
    const words =
      "{/x} {/text} {/arm/state} {/no} { } ( ) , + - ^ ! ? : == < && raised pi 1e999 0x 1. ' 'a' if min integral derivative movingAverage contains time".split(
        " ",
      );
    const word = fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...words) }, { weight: 1, arbitrary: fc.string() });
    await fc.assert(
      fc.asyncProperty(fc.array(word, { maxLength: 9 }), async (parts) => {
        const [result] = await signalsOf(recording, [`=${parts.join(" ")}`]);
        expect(!(result instanceof Error) || result instanceof FormulaError || result instanceof AbsentError).toBe(
          true,
        );
      }),
      fuzzing(3000),
    );
  });

  it("live, is extended in place to just what the whole log gives, however late its samples come", async () => {
    const sample = fc.tuple(
      fc.constantFrom("/a", "/b"),
      fc.constant("double"),
      fc.nat(30),
      fc.integer({ min: -9, max: 9 }),
    );
    const formula = "=integral({/a} * {/b}) + derivative({/a}) - movingAverage({/b}, 4)";
    await fc.assert(
      fc.asyncProperty(fc.array(fc.array(sample, { maxLength: 4 }), { maxLength: 8 }), async (batches) => {
        const first = [...numbers("/a", [[5, 1]]), ...numbers("/b", [[6, 1]])];
        const live = growingLog();
        const signals = new Set();
        for (const batch of [first, ...batches]) {
          for (const one of batch) live.put(...one);
          await live.flush();
          signals.add(await signalOf(live.recording, formula));
        }
        expect(signals.size).toBe(1);
        expect(await samplesOf(live.recording, formula)).toEqual(
          await samplesOf(await logOf([...first, ...batches.flat()]), formula),
        );
      }),
      fuzzing(),
    );
  });
});
