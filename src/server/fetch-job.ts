import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { z } from "zod";
import { messageOf } from "../decoders/errors.ts";
import type { FetchOptions, FetchReport } from "../fetch/fetch-logs.ts";
import { parseRobotAddress } from "../networktables/addresses.ts";
import { dataPath } from "../platform/data-folder.ts";
import { StoredJson } from "../platform/stored-json.ts";
import type { FetchSettings, FetchState } from "./protocol/fetch.ts";

export const settingsShape = z.object({
  address: z.string().trim(),
  to: z.string().trim(),
  folder: z.string().trim(),
  automatic: z.boolean(),
});
const settingsFile = settingsShape.extend({ version: z.literal(1) });

/** The app's one fetch at a time, which outlives its dialog. */
export class FetchJob {
  readonly #stored = new StoredJson(dataPath("fetch.json"), (json) => settingsFile.parse(json));
  #settings = settingsShape.parse(
    this.#stored.load() ?? { address: "", to: defaultTarget(), folder: "", automatic: false },
  );
  #running: { stop: AbortController; listOnly: boolean; startedAt: number } | undefined;
  #latest: { to: string; report?: FetchReport; error?: string } | undefined;

  get settings(): FetchSettings {
    return this.#settings;
  }

  set settings(settings: FetchSettings) {
    if (settings.address !== "") parseRobotAddress(settings.address);
    if (!isAbsolute(settings.to)) throw new Error("Give the whole path of the folder to copy to");
    this.#settings = settings;
    this.#stored.save({ version: 1, ...settings });
  }

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  get state(): FetchState {
    const running = this.#running;
    const { to = "", report, error } = this.#latest ?? {};
    const seconds = running ? (performance.now() - running.startedAt) / 1000 : Infinity;
    return {
      settings: this.#settings,
      activity: running ? (running.listOnly ? "listing" : "copying") : "idle",
      logs: (report?.logs ?? []).map(({ name, bytes, localBytes, state, localName = name, error }) => {
        const localPath = state === "present" || state === "copied" ? join(to, localName) : undefined;
        return { name, bytes, localBytes, state, localPath, error };
      }),
      isListed: report !== undefined,
      bytesPerSecond: (report?.copiedBytes ?? 0) / seconds,
      warnings: report?.warnings ?? [],
      error,
    };
  }

  /** Resolves when it is over; how it went is in `state`. */
  start({ address, listOnly = false, login }: Pick<FetchOptions, "address" | "listOnly" | "login">): Promise<void> {
    if (this.#running) throw new Error("A fetch is already running");
    const { to, folder } = this.#settings;
    const stop = new AbortController();
    this.#running = { stop, listOnly, startedAt: performance.now() };
    this.#latest = { to };
    const options: FetchOptions = {
      ...{ address, to, listOnly, login, folders: folder ? [folder] : undefined },
      signal: stop.signal,
      onProgress: (report) => (this.#latest = { to, report }),
    };
    return import("../fetch/fetch-logs.ts")
      .then(({ fetchLogs }) => fetchLogs(options))
      .then(
        (report) => ({ to, report }),
        (error) => ({ to, report: this.#latest?.report, error: stop.signal.aborted ? undefined : messageOf(error) }),
      )
      .then((outcome) => {
        this.#latest = outcome;
        this.#running = undefined;
      });
  }

  stop(): void {
    this.#running?.stop.abort();
  }
}

/** Where people look for their files, unless the whole data folder was moved on purpose. */
const defaultTarget = (): string =>
  process.env.PITSCOPE_HOME ? dataPath("robot-logs") : join(homedir(), "Documents", "Robot logs");
