// Tuning is unlocked for one robot in one window. A new window starts locked, and a competition field locks them all.
import type { LiveSource } from "../live/live-source.ts";
import type { Client } from "./route.ts";

const tuners = new WeakMap<LiveSource, WeakSet<Client>>();

export const mayTune = (live: LiveSource, client: Client): boolean => tuners.get(live)?.has(client) ?? false;

export function lockTuning(live: LiveSource, client: Client): void {
  tuners.get(live)?.delete(client);
}

export function unlockTuning(live: LiveSource, client: Client): void {
  if (live.status.onField) throw new Error("Tuning is locked on a competition field");
  if (!tuners.has(live)) {
    live.on("status", () => {
      if (live.status.onField) tuners.set(live, new WeakSet());
    });
  }
  tuners.set(live, (tuners.get(live) ?? new WeakSet()).add(client));
}
