// Which video goes with which log, and how the two line up.
import { statSync } from "node:fs";
import { z } from "zod";
import { dataPath } from "../platform/data-folder.ts";
import { fileProblem } from "../platform/file-errors.ts";
import { StoredJson } from "../platform/stored-json.ts";
import { identityOf, logIdentity } from "./log-identity.ts";
import type { Result } from "./protocol/index.ts";
import type { LogVideo } from "./protocol/video.ts";
import type { Source } from "./source.ts";

export const logVideoSchema = z.object({
  file: z.object({ id: z.string(), name: z.string() }),
  startUs: z.number().optional(),
});

const entrySchema = logVideoSchema.extend({
  log: logIdentity,
  /** Tells a video that has moved from another that took its place. */
  videoBytes: z.number().optional(),
});
type Entry = z.infer<typeof entrySchema>;

const storedSchema = z.object({ version: z.literal(1), videos: z.array(entrySchema) });

function entryFor(head: Uint8Array, entries: Entry[]): Entry | undefined {
  const hashes = new Map<number, string>();
  return entries
    .toSorted((a, b) => b.log.headBytes - a.log.headBytes)
    .find(({ log: { headBytes, sha256: wanted } }) => {
      if (!hashes.has(headBytes)) hashes.set(headBytes, identityOf(head.subarray(0, headBytes)).sha256);
      return hashes.get(headBytes) === wanted;
    });
}

/** A source's own log and then those joined to it. An entry's time is on its own log's clock. */
const logsOf = (source: Source, entries: Entry[]) =>
  [{ path: source.location, offsetUs: 0 }, ...source.joined].map(({ path, offsetUs }) => {
    const head = source.headOf(path);
    return { path, offsetUs, head, entry: entryFor(head, entries) };
  });

/** The one whose video is shown, or that would be given one. */
const holderAmong = (logs: ReturnType<typeof logsOf>) => logs.find(({ entry }) => entry) ?? logs[0];

const shifted = (timeUs: number | undefined, byUs: number) => (timeUs === undefined ? undefined : timeUs + byUs);

export class LogVideos {
  readonly #path = dataPath("videos.json");
  readonly #file = new StoredJson(this.#path, storedSchema.parse);
  readonly #pathOf: (id: string) => string | undefined;

  constructor(pathOf: (id: string) => string | undefined) {
    this.#pathOf = pathOf;
    // A damaged list is set aside at the start, like the other settings.
    this.#file.load();
  }

  get(source: Source): Result<"video"> {
    const { entry, path, offsetUs } = holderAmong(logsOf(source, this.#file.load()?.videos ?? []));
    if (!entry) return null;
    const bytes = this.#bytesOf(entry.file.id);
    const isAnother = bytes !== undefined && bytes !== entry.videoBytes;
    const startUs = isAnother ? undefined : shifted(entry.startUs, offsetUs);
    return { file: entry.file, startUs, log: path, isGone: bytes === undefined };
  }

  set(source: Source, video: LogVideo | null): void {
    const entries = this.#file.load()?.videos ?? [];
    const logs = logsOf(source, entries);
    const { head, offsetUs, entry: old } = logs.find(({ path }) => path === video?.log) ?? holderAmong(logs);
    if (head.length === 0) throw new Error(`${source.name} can no longer be read, so it cannot be given a video.`);
    if (source.recording.records === 0) throw new Error(`${source.name} has no data yet to line a video up with.`);
    const videos = entries.filter((entry) => entry !== old);
    if (video) {
      const videoBytes = this.#bytesOf(video.file.id);
      const startUs = shifted(video.startUs, -offsetUs) ?? (videoBytes === old?.videoBytes ? old?.startUs : undefined);
      videos.push({ log: identityOf(head), file: video.file, videoBytes, startUs });
    }
    try {
      this.#file.save({ version: 1, videos });
    } catch (error) {
      throw new Error(`Cannot write ${this.#path}: ${fileProblem(error)}.`);
    }
  }

  #bytesOf(id: string): number | undefined {
    try {
      return statSync(this.#pathOf(id) ?? "").size;
    } catch {
      return undefined;
    }
  }
}
