import { EventEmitter } from "node:events";
import { basename, join, resolve } from "node:path";
import { messageOf } from "../decoders/errors.ts";
import { filesOfLog, headOf } from "../formats/log-files.ts";
import { LiveSource } from "../live/live-source.ts";
import { removeFolder, temporaryFolder } from "../platform/folders.ts";
import type { DecodeSettings } from "../recording/decoding/decode-settings.ts";
import { LogRecording } from "../recording/log-recording.ts";
import { isSetByHand, type JoinRequest } from "../season/open-logs.ts";
import { startDemoRobot } from "../simulator/demo-robot.ts";
import { identityOf } from "./log-identity.ts";
import { Recents } from "./recents.ts";
import { Source, type SourceParts } from "./source.ts";
import { addLogsTo, joinLogsTo } from "./source-joins.ts";

/** The open sources, shared by every window and viewer. */
export class Sources extends EventEmitter<{ change: []; opened: [Source] }> {
  readonly recents = new Recents();
  /** Paths that will be plotted as soon as a log opens. */
  expected: readonly string[] = [];
  readonly #open = new Map<number, Source>();
  #settings: DecodeSettings;
  #lastId = 0;

  constructor(settings: DecodeSettings) {
    super();
    this.#settings = settings;
  }

  get all(): Source[] {
    return [...this.#open.values()];
  }

  get settings(): DecodeSettings {
    return this.#settings;
  }

  /** Applies to the open sources and to later ones. */
  set settings(settings: DecodeSettings) {
    this.#settings = settings;
    for (const source of this.all) source.recording.settings = settings;
    this.emit("change");
  }

  get(id: number): Source {
    const source = this.#open.get(id);
    if (!source) throw new Error("That source has been closed");
    if (source.error) throw new Error(source.error);
    return source;
  }

  /** `copyIn` is the temporary folder of an uploaded file, which goes when the source does. */
  openLog(path: string, copyIn?: string): Source {
    const [location] = filesOfLog(resolve(path));
    const known = this.#find("log", location);
    if (known?.recording.change()) known.readAgain();
    if (known) return known;
    const recording = LogRecording.ofFile(location, {
      settings: this.#settings,
      expected: this.expected,
      staysOpen: true,
    });
    const name = basename(location);
    const cleanUp = copyIn === undefined ? undefined : () => removeFolder(copyIn);
    return this.#add({ kind: "log", name, location, recording, cleanUp, onRead: (source) => this.#rejoin(source) });
  }

  /** In place of the logs that are joined, unless it `adds` to them. */
  async join(id: number, logs: JoinRequest[], adds?: { inPlaceOf?: string[] }): Promise<void> {
    await this.get(id).indexed;
    const source = this.get(id);
    if (adds) await addLogsTo(source, logs, this.#setByHandFrom(logs, source), adds.inPlaceOf);
    else await joinLogsTo(source, logs);
    this.#remember(source, source.joins);
    this.emit("change");
  }

  openRobot(address: string): Source {
    const location = address.trim();
    const name = /^\d+$/.test(location) ? `Team ${location}` : location;
    const source =
      this.#find("robot", location) ?? this.#addLive(new LiveSource({ address }), { kind: "robot", name, location });
    this.recents.add({ kind: "robot", location, name });
    return source;
  }

  /** Its recording is temporary, so that it does not sit among a team's real ones. */
  async openDemo(): Promise<Source> {
    const known = this.#find("demo");
    if (known) return known;
    const robot = await startDemoRobot();
    const folder = temporaryFolder();
    const live = new LiveSource({ address: robot.address, file: join(folder, "demo.wpilog"), alwaysEverything: true });
    const cleanUp = async (): Promise<void> => void (await Promise.all([robot.close(), removeFolder(folder)]));
    return this.#addLive(live, { kind: "demo", name: "Demo robot", location: robot.address, cleanUp });
  }

  async close(id: number): Promise<void> {
    const source = this.#open.get(id);
    this.#open.delete(id);
    this.emit("change");
    await source?.close();
  }

  async closeAll(): Promise<void> {
    await Promise.all(this.all.map(({ id }) => this.close(id)));
  }

  /** A log opens as it was left, however it is opened. */
  async #rejoin(source: Source): Promise<void> {
    const earlier = this.recents.joinsOf(source.location, (bytes) => source.headOf(source.location).subarray(0, bytes));
    this.#remember(source, earlier);
    if (earlier.length === 0) return;
    await joinLogsTo(source, [], earlier).catch((error) => {
      source.leftOut = earlier.map((request) => ({
        request,
        warning: `${basename(request.path)} could not be joined to this log again: ${messageOf(error)}`,
      }));
    });
    this.emit("change");
  }

  /** The offsets that were set when one of these logs was the open one, and the source was joined to it. */
  #setByHandFrom(logs: JoinRequest[], { location }: Source): JoinRequest[] {
    return logs.flatMap(({ path }) => {
      const [first] = filesOfLog(path);
      return this.recents
        .joinsOf(first, (bytes) => headOf(first, bytes))
        .filter((join) => isSetByHand(join) && filesOfLog(join.path)[0] === location)
        .map(({ offsetUs = 0 }) => ({ path, offsetUs: 0 - offsetUs }));
    });
  }

  #remember(source: Source, joins: readonly JoinRequest[]): void {
    const { isTemporary, location, name } = source;
    const head = source.headOf(location);
    // An answer is about a file as it is now.
    const kept = joins.map(({ answers: _, ...join }) => join);
    const joined = joins.length > 0 && { joins: kept, log: head.length > 0 ? identityOf(head) : undefined };
    if (!isTemporary) this.recents.add({ kind: "log", location, name, ...joined });
  }

  #find(kind: Source["kind"], location?: string): Source | undefined {
    return this.all.find(
      (source) => source.kind === kind && !source.error && source.location === (location ?? source.location),
    );
  }

  #addLive(live: LiveSource, parts: Omit<SourceParts, "recording">): Source {
    return this.#add({ ...parts, live, recording: new LogRecording(parts.name, live.store, true, this.#settings) });
  }

  #add(parts: SourceParts): Source {
    const source = new Source(++this.#lastId, parts, () => this.emit("change"));
    this.#open.set(source.id, source);
    this.emit("opened", source);
    this.emit("change");
    return source;
  }
}
