import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isFormula } from "../analysis/query.ts";
import { LiveSource } from "../live/live-source.ts";
import { parseRobotAddress } from "../networktables/addresses.ts";
import { removeFolder, temporaryFolder } from "../platform/folders.ts";
import { LogRecording } from "../recording/log-recording.ts";
import { LiveSamples } from "./live-samples.ts";
import { RecordingSource, settingsOf } from "./source.ts";
import type { ConnectOptions, Robot, Sample } from "./types.ts";

/** Waiting also ends after this long, to see whether time has run out. */
const RECHECK_MS = 100;

class LiveRobot extends RecordingSource implements Robot {
  readonly #live: LiveSource;
  readonly #recording: LogRecording;
  readonly #temporaryFolder: string | undefined;
  #failure: unknown;
  #isClosing = false;
  #hasEnded = false;

  constructor(live: LiveSource, recording: LogRecording, folder?: string) {
    super(recording);
    this.#live = live;
    this.#recording = recording;
    this.#temporaryFolder = folder;
    live.setMaxListeners(0).on("data", () => void recording.catchUp().catch((error) => (this.#failure = error)));
    void live.ended.then(() => (this.#hasEnded = true));
  }

  get isConnected(): boolean {
    return this.#live.status.state === "connected" && !this.#hasEnded;
  }

  override get warnings(): string[] {
    return [...this.#live.status.warnings, ...super.warnings];
  }

  async *samples(...patterns: string[]): AsyncIterableIterator<Sample> {
    if (patterns.some(isFormula)) throw new Error("A formula has no samples of its own to wait for: use signal()");
    const reader = new LiveSamples(this.#recording, patterns);
    while (!this.#isClosing) {
      if (reader.isBehind && !reader.awaitsSchema) {
        yield* await reader.read().catch((error) => (this.#isClosing ? [] : Promise.reject(error)));
      } else {
        await this.#next("data");
      }
    }
  }

  override async close(): Promise<void> {
    this.#isClosing = true;
    await this.#live.close();
    await super.close();
    if (this.#temporaryFolder) await removeFolder(this.#temporaryFolder);
  }

  static async connected(robot: LiveRobot, address: string, timeoutMs = Infinity): Promise<Robot> {
    try {
      for (const endAt = performance.now() + timeoutMs; !robot.isConnected; await robot.#next("status")) {
        if (performance.now() > endAt) throw new Error(`${address} did not answer: ${robot.#live.status.detail}`);
      }
      return robot;
    } catch (error) {
      await robot.close();
      throw error;
    }
  }

  async #next(event: "data" | "status"): Promise<void> {
    if (this.#failure) throw this.#failure;
    if (this.#hasEnded) throw new Error(this.#live.status.detail);
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), RECHECK_MS);
    await once(this.#live, event, { signal: timeout.signal }).catch(() => {});
    clearTimeout(timer);
  }
}

export async function connectToRobot(address: string, options: ConnectOptions): Promise<Robot> {
  parseRobotAddress(address);
  if (options.file !== undefined && existsSync(options.file))
    throw new Error(`${options.file} is there already, and a recording is never overwritten`);
  const settings = await settingsOf(options);
  const folder = options.file === undefined ? temporaryFolder() : undefined;
  const file = folder ? join(folder, "recording.wpilog") : options.file;
  const live = new LiveSource({ address, file, alwaysEverything: true });
  const robot = new LiveRobot(live, new LogRecording(address, live.store, true, settings), folder);
  return LiveRobot.connected(robot, address, options.timeoutMs);
}
