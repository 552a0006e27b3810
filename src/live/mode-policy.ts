import type { Wanted } from "../networktables/subscriptions.ts";
import type { LinkMode } from "./messages.ts";

/** A robot that has just restarted in a match says for a moment that it is on no field. */
const LEAVE_FIELD_MS = 3000;

/** Decides what to ask of the robot, from the user's choice and from whether it is on a competition field. */
export class ModePolicy {
  onField = false;
  watched: ReadonlySet<string> = new Set();
  #usual: LinkMode = "everything";
  /** Holds for one visit to the field. */
  #chosenOnField: LinkMode | undefined;
  #offFieldSince: number | undefined;
  readonly #fieldMode: LinkMode;

  constructor(alwaysEverything: boolean) {
    this.#fieldMode = alwaysEverything ? "everything" : "on-screen";
  }

  get mode(): LinkMode {
    return this.onField ? (this.#chosenOnField ?? this.#fieldMode) : this.#usual;
  }

  get isAutomatic(): boolean {
    return this.#chosenOnField === undefined && this.mode !== this.#usual;
  }

  get wanted(): Wanted {
    return this.mode === "everything" ? "everything" : this.watched;
  }

  choose(mode: LinkMode): void {
    if (this.onField) this.#chosenOnField = mode;
    else this.#usual = mode;
  }

  /** Takes what the robot says now, or nothing while the link is down. True when that changes `onField`. */
  observe(saysOnField: boolean | undefined): boolean {
    const before = this.onField;
    this.#offFieldSince = saysOnField === false ? (this.#offFieldSince ?? performance.now()) : undefined;
    if (saysOnField) this.onField = true;
    else if (this.#offFieldSince && performance.now() - this.#offFieldSince >= LEAVE_FIELD_MS) this.onField = false;
    if (!this.onField) this.#chosenOnField = undefined;
    return this.onField !== before;
  }
}
