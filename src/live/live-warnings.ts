import type { LiveStatus } from "./messages.ts";

const MOST_PROBLEMS = 20;

const seconds = (us: number): string => `${(us / 1e6).toFixed(0)} s`;

/** What the user must know about a live source. A problem that repeats is shown once. */
export class LiveWarnings {
  readonly #problems = new Map<string, string>();
  #dropping: { fromUs: number; toUs: number } | undefined;

  add(key: string, text: string): void {
    if (this.#problems.size < MOST_PROBLEMS && !this.#problems.has(key)) this.#problems.set(key, text);
  }

  noteDropping(nowUs: number, lagMs: number): void {
    this.#dropping = { fromUs: this.#dropping?.fromUs ?? nowUs - lagMs * 1000, toUs: nowUs };
  }

  list({ diskProblem, isIncomplete, meter, mode, modeIsAutomatic, onField }: LiveStatus): string[] {
    const dropped = this.#dropping;
    return [
      diskProblem && `The recording is not being saved: ${diskProblem}. What was written is whole, and plots go on`,
      isIncomplete && "A part of this recording could not be saved, and is a gap in its file",
      meter?.isDropping
        ? "The link cannot keep up, so the robot is probably dropping samples. Ask it for only what is on screen"
        : dropped &&
          `The link fell behind between ${seconds(dropped.fromUs)} and ${seconds(dropped.toUs)}, so the robot probably dropped samples`,
      modeIsAutomatic && "The robot is on a competition field, so only what is on screen is received and recorded",
      onField && mode === "everything" && "Receiving every topic on a competition field takes bandwidth from the robot",
      ...this.#problems.values(),
    ].filter((warning) => typeof warning === "string");
  }
}
