/**
 * The least that must be kept of records that cannot all be: control records and essential entries whole, so that
 * what follows can be read, and of every other entry its last value, which still holds afterwards.
 */
export class Salvage {
  readonly #essentialIds: ReadonlySet<number>;
  /** By entry id, or by a negative number for records that are all kept. In the order of their arrival. */
  readonly #records = new Map<number, Buffer>();
  #kept = 0;

  constructor(essentialIds: ReadonlySet<number>) {
    this.#essentialIds = essentialIds;
  }

  /** Takes whole records. */
  add(chunk: Uint8Array): void {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    const found = new Map<number, Buffer>();
    for (let at = 0, end = 0; at < bytes.length; at = end) {
      const idWidth = (bytes[at] & 3) + 1;
      const sizeWidth = ((bytes[at] >> 2) & 3) + 1;
      const timeWidth = ((bytes[at] >> 4) & 7) + 1;
      const id = bytes.readUIntLE(at + 1, idWidth);
      end = at + 1 + idWidth + sizeWidth + timeWidth + bytes.readUIntLE(at + 1 + idWidth, sizeWidth);
      const key = id === 0 || this.#essentialIds.has(id) ? -++this.#kept : id;
      found.delete(key);
      found.set(key, bytes.subarray(at, end));
    }
    for (const [key, record] of found) {
      this.#records.delete(key);
      this.#records.set(key, Buffer.from(record));
    }
  }

  bytes(): Buffer {
    return Buffer.concat([...this.#records.values()]);
  }
}
