import { existsSync } from "node:fs";
import { z } from "zod";
import { dataPath } from "../platform/data-folder.ts";
import { StoredJson } from "../platform/stored-json.ts";
import { isSetByHand, type JoinRequest } from "../season/open-logs.ts";
import { identityOf, logIdentity } from "./log-identity.ts";
import type { RecentSource } from "./protocol/index.ts";

const KEPT = 12;

export const joinRequest = z.object({
  path: z.string(),
  offsetUs: z.int().optional(),
  how: z.string().max(200).optional(),
});

const recentsFile = z.object({
  version: z.literal(1),
  sources: z.array(
    z.object({
      kind: z.enum(["log", "robot"]),
      location: z.string(),
      name: z.string(),
      isFolder: z.boolean().optional(),
      joins: z.array(joinRequest).optional(),
      log: logIdentity.optional(),
      openedAt: z.number(),
    }),
  ),
});

export class Recents {
  readonly #file = new StoredJson(dataPath("recent.json"), (json) => recentsFile.parse(json));

  get problem(): string | undefined {
    return this.#file.problem;
  }

  /** Without logs that are not there now, such as those on a USB stick. */
  list(): RecentSource[] {
    return this.#stored().filter(({ kind, location }) => kind === "robot" || existsSync(location));
  }

  /** What was joined to a log when it was last open, unless it has been written over since. */
  joinsOf(path: string, head: (bytes: number) => Uint8Array): JoinRequest[] {
    const { joins = [], log } = this.list().find(({ location }) => location === path) ?? {};
    return !log || identityOf(head(log.headBytes)).sha256 === log.sha256 ? joins : [];
  }

  add(source: Omit<RecentSource, "openedAt">): void {
    const others = this.#stored().filter(({ location }) => location !== source.location);
    const all = [{ ...source, openedAt: Date.now() }, ...others];
    try {
      // An offset that was found by hand took work, and is kept nowhere else.
      this.#file.save({ version: 1, sources: all.filter(({ joins }, i) => i < KEPT || joins?.some(isSetByHand)) });
    } catch {
      // A full or read-only disk must not keep a log from opening.
    }
  }

  #stored(): RecentSource[] {
    return this.#file.load()?.sources ?? [];
  }
}
