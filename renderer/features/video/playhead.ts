// Where in a video the panel is: at the cursor once it is aligned, and wherever the user takes it until then.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { cursorUs, playing, readTimeUs, runCommand, setCursor, sourceRange, speed } from "../../api.ts";
import { type Frames, openFrames } from "./frames.ts";
import { Projector } from "./projector.ts";

export class Playhead {
  readonly url: string;
  /** Known while the video is on the page and has loaded. */
  readonly duration = signal<number | undefined>(undefined);
  /** The log's time at the video's 0, as it is remembered. */
  readonly startUs = signal<number | undefined>(undefined);
  readonly #isUnlocked = signal(false);
  readonly #freeSeconds = signal(0);
  readonly #isRunningFreely = signal(false);
  #video?: HTMLVideoElement;
  #frames?: Frames;
  #moves: Promise<unknown> = Promise.resolve();

  /** `startUs`, unless the user is looking for the moment to align on. */
  readonly lockedUs = computed(() => (this.#isUnlocked.value ? undefined : this.startUs.value));
  readonly isPlaying = computed(() => (this.lockedUs.value === undefined ? this.#isRunningFreely : playing).value);
  /** May lie outside the video. */
  readonly seconds = computed(() => this.#secondsAt(playing.value ? cursorUs.value : readTimeUs.value));

  constructor(url: string) {
    this.url = url;
  }

  /** Drives an element that has loaded, until what it returns is called. */
  attach(video: HTMLVideoElement): () => void {
    const frames = openFrames(this.url);
    const projector = new Projector(video, frames);
    [this.#video, this.#frames] = [video, frames];
    video.ondurationchange = () => (this.duration.value = video.duration);
    this.duration.value = video.duration;
    video.ontimeupdate = () => {
      if (this.#isRunningFreely.value) this.#freeSeconds.value = video.currentTime;
    };
    video.onended = () => this.#stopRunningFreely();
    const stop = effect(() => {
      if (this.#isRunningFreely.value) return untracked(() => projector.runFreely());
      const seconds = this.seconds.value;
      const isInside = seconds >= 0 && seconds < video.duration;
      if (this.isPlaying.value && isInside) projector.run(seconds, speed.value);
      else projector.hold(Math.min(seconds, video.duration));
    });
    return () => {
      stop();
      this.#stopRunningFreely();
      this.duration.value = undefined;
      frames.close();
    };
  }

  togglePlay(): void {
    if (this.lockedUs.value !== undefined) runCommand("play");
    else if (this.#isRunningFreely.value) this.#stopRunningFreely();
    else this.#isRunningFreely.value = true;
  }

  goTo(given: number): void {
    const seconds = Math.min(Math.max(given, 0), this.duration.value ?? 0);
    const lockedUs = this.lockedUs.value;
    if (lockedUs !== undefined) setCursor(lockedUs + seconds * 1e6);
    else this.#freeSeconds.value = seconds;
    if (this.#video && this.#isRunningFreely.value) this.#video.currentTime = seconds;
  }

  skip(bySeconds: number): void {
    this.goTo(this.#secondsAt(cursorUs.value) + bySeconds);
  }

  step(direction: 1 | -1): Promise<void> {
    return this.#inTurn(async () => {
      if (this.isPlaying.value) this.togglePlay();
      const seconds = this.#secondsAt(cursorUs.value);
      const frame = await this.#frames?.at(seconds);
      if (!frame) return;
      const isOutside = seconds < -1e-3 || seconds > (this.duration.value ?? 0);
      this.goTo((isOutside ? undefined : direction > 0 ? frame.next : frame.previous) ?? frame.start);
    });
  }

  /** The alignment stays remembered until another is made. */
  unlock(): void {
    batch(() => {
      playing.value = false;
      this.#freeSeconds.value = Math.min(Math.max(this.#secondsAt(cursorUs.value), 0), this.duration.value ?? 0);
      this.#isUnlocked.value = true;
    });
  }

  /** Back to the remembered alignment. */
  relock(): void {
    this.#stopRunningFreely();
    this.#isUnlocked.value = false;
  }

  /** Makes the frame that shows begin at a time of the log. */
  lockAt(timeUs: number, remember: (startUs: number) => Promise<void>): Promise<void> {
    return this.#inTurn(async () => {
      this.#stopRunningFreely();
      const frame = await this.#frames?.at(this.#freeSeconds.value);
      if (!frame) return;
      // Unlocking and locking again, with nothing moved, must not shift the video by a part of a frame.
      const oldUs = this.startUs.value;
      const isSame = oldUs !== undefined && (timeUs - oldUs) / 1e6 === this.#freeSeconds.value;
      const startUs = isSame ? oldUs : Math.round(timeUs - frame.start * 1e6);
      await remember(startUs);
      batch(() => {
        this.startUs.value = startUs;
        this.relock();
        setCursor(timeUs);
      });
    });
  }

  #secondsAt(timeUs: number | undefined): number {
    const lockedUs = this.lockedUs.value;
    return lockedUs === undefined ? this.#freeSeconds.value : ((timeUs ?? sourceRange.value.toUs) - lockedUs) / 1e6;
  }

  #stopRunningFreely(): void {
    if (!this.#isRunningFreely.peek()) return;
    this.#freeSeconds.value = this.#video?.currentTime ?? 0;
    this.#isRunningFreely.value = false;
  }

  /** Looking a frame up takes a moment, and no key press may be lost meanwhile. */
  #inTurn(move: () => Promise<void>): Promise<void> {
    const done = this.#moves.then(move);
    this.#moves = done.catch(() => {});
    return done;
  }
}
