import type { ByteBuffer } from "../../platform/byte-buffer.ts";
import type { TimeRange } from "../../platform/spans.ts";
import { WpilogWriter } from "./writer.ts";

const FLUSH_BYTES = 1 << 16;

export interface OutputEntry {
  append(timeUs: number, payload: Uint8Array): void;
  /** The value stops holding, until the next is appended. */
  finish(timeUs: number): void;
  /** After the last record. */
  end(): void;
}

/** A .wpilog that is put together from copied bytes and from new entries. */
export class WpilogOutput {
  /** Copied bytes go straight here, before any new entry. */
  readonly file: { buffer: ByteBuffer; write(bytes: Uint8Array): void };
  /** Those of the copied entries. */
  readonly usedIds = new Set<number>();
  records = 0;
  /** Something that was asked for is in it, beside schemas and the like. */
  hasSamples = false;
  #writer?: WpilogWriter;
  #lastId = 0;

  constructor(file: WpilogOutput["file"]) {
    this.file = file;
  }

  /** Writes the file's header, the first time. */
  begin(headerText: string): WpilogWriter {
    this.#writer ??= new WpilogWriter(headerText);
    this.flush();
    return this.#writer;
  }

  flush(): void {
    if (this.#writer?.pending) this.file.write(this.#writer.take());
  }

  /** The entry is finished where each of the spans in `blind` begins, so that no reader holds a value through it. */
  entry(name: string, type: string, metadata = '{"source":"Pitscope"}', blind: readonly TimeRange[] = []): OutputEntry {
    const writer = this.#writer ?? this.begin("Pitscope");
    while (this.usedIds.has(++this.#lastId));
    const id = writer.start(name, type, metadata, 0, this.#lastId);
    let [isOpen, nextBlind] = [true, 0];
    const finish = (timeUs: number): void => {
      if (isOpen) writer.finish(id, timeUs);
      isOpen = false;
    };
    const passBlind = (beforeUs: number): void => {
      while (blind[nextBlind]?.fromUs < beforeUs) finish(blind[nextBlind++].fromUs);
    };
    return {
      append: (timeUs, payload) => {
        passBlind(timeUs);
        if (!isOpen) writer.start(name, type, metadata, timeUs, id);
        isOpen = true;
        writer.append(id, timeUs, payload);
        if (timeUs < blind[nextBlind - 1]?.toUs) finish(timeUs);
        if (writer.pending > FLUSH_BYTES) this.flush();
      },
      finish(timeUs) {
        passBlind(timeUs);
        finish(timeUs);
      },
      end: () => passBlind(Infinity),
    };
  }
}
