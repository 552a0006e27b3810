import type { Connection } from "./connection.ts";
import { MATCH_PREFIXES } from "./match-state.ts";

const EVERY_VALUE = { all: true, periodic: 0.02 };
/** What any plot needs, whatever is on screen. */
export const ESSENTIAL_PREFIXES = [
  "/.schema/",
  "/AdvantageKit/.schema/",
  "/AdvantageKit/DriverStation/Enabled",
  "/AdvantageKit/DriverStation/Autonomous",
  "/AdvantageKit/DriverStation/Test",
  "/AdvantageKit/DriverStation/RobotMode",
  ...MATCH_PREFIXES,
];

/** All topics, or only those named, besides schemas and the match's state. */
export type Wanted = "everything" | ReadonlySet<string>;

export const isWanted = (wanted: Wanted, name: string): boolean =>
  wanted === "everything" || wanted.has(name) || ESSENTIAL_PREFIXES.some((prefix) => name.startsWith(prefix));

/** What one connection has asked for. */
export class Subscriptions {
  readonly #connection: Connection;
  readonly #uids = new Map<string, number>();
  #hasEverything = false;
  #hasEssentials = false;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** False when only a new connection can do it: up to 2026, a server goes on sending what was unsubscribed. */
  ask(wanted: Wanted): boolean {
    if (this.#hasEverything) return wanted === "everything";
    if (wanted === "everything") {
      // The empty prefix also matches names that lack the leading slash.
      this.#connection.subscribe([""], { prefix: true, ...EVERY_VALUE });
      this.#hasEverything = true;
      return true;
    }
    if (!this.#hasEssentials) {
      this.#connection.subscribe([""], { prefix: true, topicsonly: true });
      this.#connection.subscribe(ESSENTIAL_PREFIXES, { prefix: true, ...EVERY_VALUE });
      this.#hasEssentials = true;
    }
    for (const [name, uid] of this.#uids) {
      if (wanted.has(name)) continue;
      this.#connection.unsubscribe(uid);
      this.#uids.delete(name);
    }
    for (const name of wanted) {
      if (!this.#uids.has(name)) this.#uids.set(name, this.#connection.subscribe([name], EVERY_VALUE));
    }
    return true;
  }
}
