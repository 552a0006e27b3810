import { WpilogWriter } from "../formats/wpilog/writer.ts";
import type { LinkEvent } from "../log/link-events.ts";
import type { MatchState } from "../networktables/match-state.ts";
import type { LiveStatus, SessionMessage, SessionOptions } from "./messages.ts";
import { RecordingFile } from "./recording-file.ts";
import { withMatch } from "./recording-names.ts";
import type { TopicRecorder } from "./topic-recorder.ts";

/** Where a session's records go: to its file, and to the thread that answers queries. */
export class SessionOutput {
  /** The end of a recording is no gap in it. */
  isStopping = false;

  readonly #options: SessionOptions;
  readonly #recorder: TopicRecorder;
  readonly #send: (message: SessionMessage) => void;
  readonly #onProblem: () => void;
  readonly #header: Uint8Array;
  readonly #links: { atUs: number; event: LinkEvent }[] = [];
  readonly #matches: string[] = [];
  #file: RecordingFile | undefined;
  #name = "";

  constructor(
    options: SessionOptions,
    recorder: TopicRecorder,
    send: (message: SessionMessage) => void,
    onProblem: () => void,
  ) {
    this.#options = options;
    this.#recorder = recorder;
    this.#send = send;
    this.#onProblem = onProblem;
    this.#header = recorder.writer.take();
    if (!options.namesItself) this.#file = this.#createFile();
  }

  get health(): Pick<LiveStatus, "diskProblem" | "isIncomplete"> {
    return { diskProblem: this.#file?.problem, isIncomplete: this.#file?.isIncomplete ?? false };
  }

  linkEvent(atUs: number, event: LinkEvent): void {
    if (this.isStopping) return;
    this.#recorder.linkEvent(atUs, event);
    this.#links.push({ atUs, event });
  }

  flush(atUs: number): void {
    if (this.#recorder.writer.pending === 0) return;
    const bytes = this.#recorder.writer.take();
    this.#file ??= this.#createFile();
    this.#file.append(bytes, atUs);
    if (!this.#options.fileOnly) this.#send({ kind: "data", bytes });
  }

  nameAfter({ event, match }: MatchState): void {
    if (!this.#options.namesItself || (!match && (!event || this.#matches.length > 0))) return;
    if (match && match !== this.#matches.at(-1)) this.#matches.push(match);
    const name = withMatch(this.#options.file, event, this.#matches);
    if (name !== this.#name) this.#file?.renameTo(name);
    this.#name = name;
  }

  async close(): Promise<void> {
    await this.#file?.close();
  }

  #createFile(): RecordingFile {
    return new RecordingFile({
      path: this.#options.file,
      header: this.#header,
      mayOverwrite: !this.#options.namesItself,
      essentialIds: this.#recorder.essentialIds,
      gapStart: (atUs) => this.#gapRecord(atUs, () => ({ event: "lost", reason: "the recording could not be saved" })),
      gapEnd: (atUs) => this.#gapRecord(atUs, (link) => ({ ...link, restarted: false })),
      onFile: (path, descriptor) => this.#send({ kind: "file", path, descriptor }),
      onWritten: (extent) => this.#options.fileOnly || this.#send({ kind: "written", extent }),
      onProblem: this.#onProblem,
    });
  }

  /** For the file alone. Nothing if the link was down at that time anyway. */
  #gapRecord(atUs: number, eventFor: (link: LinkEvent & { event: "connected" }) => LinkEvent): Uint8Array {
    const link = this.#links.findLast((candidate) => candidate.atUs <= atUs)?.event;
    const writer = new WpilogWriter();
    writer.take();
    if (link?.event === "connected") this.#recorder.linkEvent(atUs, eventFor(link), writer);
    return writer.take();
  }
}
