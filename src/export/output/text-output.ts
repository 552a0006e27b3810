import { Draft, type DraftPage, memoryOf, spell } from "./draft.ts";
import type { OutputFile } from "./output-file.ts";
import { SideThread } from "./side-thread.ts";

const PAGE_BYTES = 2 << 20;
/** About what a number and its place take in a draft, and the number when it is spelled. */
const BYTES_PER_SLOT = 8;
/** A short export is over before a thread has started. */
const PAGES_WITHOUT_THREAD = 4;

/** Takes a text file as a draft, and writes it with its numbers spelled out. */
export class TextOutput {
  /** Add to this, and call `flushIfFull` now and then. */
  readonly buffer = new Draft();
  readonly #file: OutputFile;
  readonly #thread = new SideThread<DraftPage, DraftPage>("spell");
  readonly #spares: DraftPage[] = [];
  #pages = 0;

  private constructor(file: OutputFile) {
    this.#file = file;
  }

  /** When this resolves, all the text is in the file. */
  static async writing<T>(file: OutputFile, write: (output: TextOutput) => Promise<T>): Promise<T> {
    const output = new TextOutput(file);
    try {
      const result = await write(output);
      output.#flush();
      await file.drain();
      return result;
    } finally {
      await output.#thread.close();
    }
  }

  flushIfFull(): void {
    if (this.buffer.length + BYTES_PER_SLOT * this.buffer.count >= PAGE_BYTES) this.#flush();
  }

  #flush(): void {
    const draft = this.buffer;
    const spare = this.#spares.pop();
    const { length, numbers, count } = draft;
    const text = draft.exchange(Buffer.from(spare?.text.buffer ?? new ArrayBuffer(draft.bytes.length)));
    [draft.numbers, draft.count] = [(spare?.numbers as Draft["numbers"]) ?? new Float64Array(numbers.length), 0];
    const page = { text, length, numbers, count, spelled: spare?.spelled ?? new Uint8Array(PAGE_BYTES) };
    const write = (done: DraftPage): void => {
      this.#file.write(done.spelled);
      this.#spares.push(done);
    };
    if (this.#pages++ < PAGES_WITHOUT_THREAD) write(spell(page));
    else this.#file.expect(this.#thread.run(page, memoryOf(page)).then(write));
  }
}
