import { setTimeout as sleep } from "node:timers/promises";
import { parseRobotAddress, SSH_PORT } from "../networktables/addresses.ts";
import { copyLog, isUpToDate } from "./copy-log.ts";
import { FACTORY_LOGINS, isMissing, LinkError, type Login, RobotFiles } from "./robot-files.ts";
import { listRobotLogs, type RobotLog, USUAL_FOLDERS } from "./robot-logs.ts";
import { type LocalCopy, TargetFolder } from "./target-folder.ts";

/** In a row, with nothing gained. */
const MOST_FRUITLESS_TRIES = 3;
const RETRY_MS = 500;

export interface FetchOptions {
  /** A team number or `host[:port]`, where the port is that of SSH. */
  address: string;
  to: string;
  /** On the robot. By default, the usual ones. */
  folders?: string[];
  /** By default, the factory logins of both controllers. */
  login?: Login;
  /** Only finds out what would be copied. */
  listOnly?: boolean;
  signal?: AbortSignal;
  /** Gets the same object each time, changed. */
  onProgress?(report: FetchReport): void;
}

export interface FetchedLog extends RobotLog {
  /** `present` needed nothing; `new` and `partial` are still to be copied. */
  state: "present" | "new" | "partial" | "copying" | "copied" | "failed";
  /** Its copy's name in the target folder. */
  localName?: string;
  localBytes: number;
  error?: string;
}

export interface FetchReport {
  logs: FetchedLog[];
  /** Over the link, in this fetch. */
  copiedBytes: number;
  warnings: string[];
}

/** One fetch, which may take several connections. Each starts afresh from what is on the robot and in the folder. */
class Fetch {
  readonly report: FetchReport = { logs: [], copiedBytes: 0, warnings: [] };
  readonly #options: FetchOptions;
  readonly #copied = new Set<string>();

  constructor(options: FetchOptions) {
    this.#options = options;
  }

  /** False when a log was renamed between listing and opening it, so that another pass is due. */
  async pass(files: RobotFiles): Promise<boolean> {
    const { to, folders = USUAL_FOLDERS, listOnly } = this.#options;
    const target = await TargetFolder.read(to);
    this.report.warnings = [];
    const listed = await listRobotLogs(files, folders, (text) => this.report.warnings.push(text));
    const logs = listed.map((log): FetchedLog => ({ ...log, state: "new", localBytes: 0 }));
    const copies = new Map(logs.map((log) => [log, target.claimUnchanged(log)]));
    let isSettled = true;
    const tryOn = (log: FetchedLog, step: () => Promise<void>): Promise<void> =>
      step().catch((error: Error) => {
        if (error instanceof LinkError) throw error;
        isSettled &&= !isMissing(error);
        Object.assign(log, { state: "failed", error: error.message });
      });

    for (const log of logs) {
      await tryOn(log, async () => {
        const copy = copies.get(log) ?? (await files.withFile(log.path, (r) => target.claimByContents(log, logs, r)));
        copies.set(log, copy);
        if (copy) this.#describe(log, copy);
      });
    }
    this.report.logs = logs;
    this.#tell();
    for (const log of listOnly ? [] : logs.filter(({ state }) => state === "new" || state === "partial")) {
      await tryOn(log, () => this.#copy(files, log, copies.get(log), target));
      this.#tell();
    }
    return isSettled;
  }

  #describe(log: FetchedLog, copy: LocalCopy): void {
    const finished = this.#copied.has(copy.name) ? "copied" : "present";
    log.state = isUpToDate(log, copy) ? finished : "partial";
    log.localName = copy.name;
    log.localBytes = Math.min(copy.bytes, log.bytes);
  }

  async #copy(files: RobotFiles, log: FetchedLog, copy: LocalCopy | undefined, target: TargetFolder): Promise<void> {
    const onBytes = (count: number): void => {
      log.localBytes += count;
      this.report.copiedBytes += count;
      this.#tell();
    };
    log.state = "copying";
    try {
      log.localName = await files.withFile(log.path, (read) => copyLog(log, copy, target, read, onBytes));
    } finally {
      log.state = "partial";
    }
    log.state = "copied";
    this.#copied.add(log.localName);
  }

  #tell(): void {
    this.#options.onProgress?.(this.report);
  }
}

/**
 * Copies what is new from a robot, newest log first, and carries on after a cut. A log that fails costs only itself.
 * Throws when the robot cannot be reached or stays away; what was copied until then is resumed the next time.
 */
export async function fetchLogs(options: FetchOptions): Promise<FetchReport> {
  const { signal = new AbortController().signal, login } = options;
  const address = parseRobotAddress(options.address, SSH_PORT);
  const fetch = new Fetch(options);
  let hasConnected = false;
  for (let fruitless = 1; ; fruitless++) {
    const before = fetch.report.copiedBytes;
    let files: RobotFiles | undefined;
    try {
      files = await RobotFiles.connect(address, login ? [login] : FACTORY_LOGINS, signal);
      hasConnected = true;
      if ((await fetch.pass(files)) || fruitless >= MOST_FRUITLESS_TRIES) return fetch.report;
    } catch (error) {
      signal.throwIfAborted();
      if (fetch.report.copiedBytes > before) fruitless = 0;
      if (!(error instanceof LinkError) || !hasConnected || fruitless >= MOST_FRUITLESS_TRIES) {
        const hint = fetch.report.copiedBytes > 0 ? ". Fetch again to resume" : "";
        throw new Error(`Could not fetch from ${options.address}: ${(error as Error).message}${hint}`);
      }
      await sleep(RETRY_MS, undefined, { signal });
    } finally {
      files?.close();
    }
  }
}
