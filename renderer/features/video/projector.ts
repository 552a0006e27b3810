// Makes a <video> show the frame of a time, or run along with a clock.
import { newestOnly } from "../../api.ts";
import type { Frames } from "./frames.ts";

/** Browsers refuse rates outside these. Beyond them the video is shown frame by frame, without sound. */
const [SLOWEST, FASTEST] = [1 / 16, 16];
/** In seconds of real time. A smaller drift is made up by running a little faster or slower, which is not heard. */
const [IN_STEP_S, JUMP_S] = [0.03, 0.4];
const CATCH_UP = 0.1;

export class Projector {
  readonly #video: HTMLVideoElement;
  readonly #frames: Frames;
  readonly #enqueue = newestOnly();
  /** How long the last jump took while running. The next aims that far ahead, or a slow one would never catch up. */
  #jumpS = 0;
  #isHeld = true;

  constructor(video: HTMLVideoElement, frames: Frames) {
    this.#video = video;
    this.#frames = frames;
  }

  /** Each seek finishes before the next starts, so that frames keep coming during a scrub. */
  hold(seconds: number): void {
    const video = this.#video;
    this.#isHeld = true;
    video.pause();
    this.#enqueue(async () => {
      const { start, next = Math.min(start + 0.02, video.duration) } = await this.#frames.at(seconds);
      // At a frame's very start, rounding may show the one before.
      const middle = start + Math.min(Math.max(next - start, 0) / 2, 0.01);
      if (this.#isHeld && Math.abs(video.currentTime - middle) > 1e-5) await this.#seek(middle);
    });
  }

  /** Call it whenever the clock moves. */
  run(seconds: number, rate: number): void {
    const video = this.#video;
    if (rate < SLOWEST || rate > FASTEST) {
      this.hold(seconds);
      return;
    }
    this.#isHeld = false;
    if (video.seeking) return;
    const behindS = (seconds - video.currentTime) / rate;
    if (Math.abs(behindS) > JUMP_S) {
      const startedAt = performance.now();
      void this.#seek(seconds + this.#jumpS * rate).then(() => {
        this.#jumpS = Math.min((performance.now() - startedAt) / 1000, 2);
      });
    }
    const isOff = Math.abs(behindS) > (video.playbackRate === rate ? IN_STEP_S : IN_STEP_S / 3);
    const wanted = Math.min(Math.max(rate * (1 + (isOff ? Math.sign(behindS) * CATCH_UP : 0)), SLOWEST), FASTEST);
    if (video.playbackRate !== wanted) video.playbackRate = wanted;
    // Playing a video that has ended would start it over.
    if (video.paused && !video.ended) this.#play();
  }

  /** From where it is, on its own clock. */
  runFreely(): void {
    this.#isHeld = false;
    this.#video.playbackRate = 1;
    this.#play();
  }

  #play(): void {
    // It rejects when a pause comes first. A file's faults arrive as the element's `error`.
    this.#video.play().catch(() => {});
  }

  #seek(seconds: number): Promise<void> {
    return new Promise((resolve) => {
      this.#video.addEventListener("seeked", () => resolve(), { once: true });
      this.#video.currentTime = seconds;
    });
  }
}
