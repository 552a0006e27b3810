/** For a plot: soon after a burst has begun, but no more often than a screen can show it. */
const SETTLE_MS = 2;
const FRAME_MS = 15;

/** Waking for each packet cost more CPU than recording its values, so with nobody watching they are left to gather. */
const NAP_MS = 50;
/** A link this busy gets no nap, which could fill the socket's buffer and make the robot drop samples. */
const BUSY_BYTES = 48 << 10;
const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

/** Decides when the values that have arrived are passed on. It may put its whole thread to sleep. */
export class Batcher {
  readonly #passOn: () => number;
  readonly #isWatched: boolean;
  #isDue = false;
  #passedAt = 0;

  /** `passOn` returns how many bytes there were. */
  constructor(passOn: () => number, isWatched: boolean) {
    this.#passOn = passOn;
    this.#isWatched = isWatched;
  }

  request(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    if (!this.#isWatched) setImmediate(() => this.#run());
    else setTimeout(() => this.#run(), Math.max(SETTLE_MS, Math.round(this.#passedAt + FRAME_MS - performance.now())));
  }

  #run(): void {
    const sinceLastMs = performance.now() - this.#passedAt;
    this.#isDue = false;
    this.#passedAt += sinceLastMs;
    const bytesPerNap = (this.#passOn() * NAP_MS) / Math.max(sinceLastMs, 1);
    if (!this.#isWatched && bytesPerNap > 0 && bytesPerNap < BUSY_BYTES) Atomics.wait(neverSignalled, 0, 0, NAP_MS);
  }
}
