import { expect, it, vi } from "vitest";
import { tailOf, withTail } from "../../renderer/features/plot/tail.ts";

// The shell needs a browser.
vi.mock("../../renderer/api.ts", () => ({}));

import { decimate } from "../../src/analysis/decimate.ts";
import { Signal } from "../../src/recording/signal.ts";

it("grows a live trace by its tails into what the whole trace would be", () => {
  const signal = new Signal({ kind: "number", type: "double" });
  const question = { source: 1, paths: ["/x"], range: { fromUs: 100, toUs: 6500 }, pixels: 100 };
  const answer = ({ range, pixels }) => decimate(signal, range, pixels);
  let shown = answer(question);
  for (let presentUs = 0; presentUs < 6000; presentUs += 150) {
    for (let timeUs = presentUs + 0.5; timeUs < presentUs + 150; timeUs += 7)
      signal.push(timeUs, Math.sin(timeUs ** 2));
    const tail = tailOf(question, presentUs - 40);
    shown = tail ? withTail(shown, answer(tail), tail.range.fromUs) : answer(question);
    expect(shown).toEqual(answer(question));
  }
});
