import { FIRST_REAL_TIME_US } from "../networktables/protocol.ts";

/** A topic that was silent for this long before the link went is not sent in every loop. */
const QUIET_US = 1e6;

/**
 * Tells a new program from a dropped link when the clock does not, as on a SystemCore, whose clock counts from its boot.
 * The old program's server would still have values from before the loss; a new one stamps even its constants afresh.
 */
export class RedeployWatch {
  /** Defaults that were not stored again, and must be if this turns out to be a new run. */
  readonly repeatedDefaults: { id: number; payload: Uint8Array }[] = [];
  readonly #lostAtUs: number;
  #sawOldValue = false;
  #sawRenewal = false;

  /** Times are the robot's. */
  constructor(lostAtUs: number) {
    this.#lostAtUs = lostAtUs;
  }

  get isRedeployed(): boolean {
    return this.#sawRenewal && !this.#sawOldValue;
  }

  /** Takes a topic's first value after the reconnection, beside its last one before. */
  noteCached(id: number, timeUs: number, payload: Uint8Array, before: { timeUs: number; isSame: boolean }): void {
    if (timeUs < FIRST_REAL_TIME_US) {
      if (before.isSame && timeUs === before.timeUs) this.repeatedDefaults.push({ id, payload: payload.slice() });
    } else if (timeUs <= this.#lostAtUs) {
      this.#sawOldValue = true;
    } else if (before.isSame && before.timeUs >= FIRST_REAL_TIME_US && before.timeUs < this.#lostAtUs - QUIET_US) {
      this.#sawRenewal = true;
    }
  }
}
