import { setImmediate } from "node:timers/promises";

const SLICE_MS = 8;

/** Lets a long job share its thread: `if (pacer.isDue) await pacer.pause()`. */
export class Pacer {
  #resumedAt = performance.now();

  get isDue(): boolean {
    return performance.now() - this.#resumedAt > SLICE_MS;
  }

  async pause(): Promise<void> {
    await setImmediate();
    this.#resumedAt = performance.now();
  }
}
