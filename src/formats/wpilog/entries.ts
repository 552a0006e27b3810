import { countUpTo } from "../../platform/search.ts";

/** Ids below this are looked up in an array. Writers count up from 1, so larger ones are rare. */
const DIRECT_IDS = 1 << 20;

interface Bindings {
  positions: number[];
  channels: number[];
}

export type SavedEntries = [current: Int32Array<ArrayBuffer>, Map<number, Bindings>, idsOfChannel: number[][]];

/** Which channel each entry id stood for, at every position of the log; -1 for none. */
export class EntryTable {
  /** The channel of each id at the end of what has been read. */
  current = new Int32Array(1024).fill(-1);
  #history = new Map<number, Bindings>();
  #idsOfChannel: number[][] = [];

  save(): SavedEntries {
    return [this.current, this.#history, this.#idsOfChannel];
  }

  restore(saved: SavedEntries): void {
    [this.current, this.#history, this.#idsOfChannel] = saved;
  }

  bind(id: number, channel: number, position: number): void {
    if (this.channelAt(id, position) === channel) return;
    // Nearly every list stays at one element, and a first `push` would make room for seventeen.
    const bindings = this.#history.get(id);
    bindings?.positions.push(position);
    bindings?.channels.push(channel);
    if (!bindings) this.#history.set(id, { positions: [position], channels: [channel] });
    const ids = this.#idsOfChannel[channel];
    if (channel >= 0 && !ids) this.#idsOfChannel[channel] = [id];
    else if (ids && ids.at(-1) !== id) ids.push(id);
    if (id >= DIRECT_IDS) return;
    if (id >= this.current.length) {
      const larger = new Int32Array(id * 2).fill(-1);
      larger.set(this.current);
      this.current = larger;
    }
    this.current[id] = channel;
  }

  /** Keeps an entry's records out of the reader's hot loop, until it is bound again. */
  hideFromCurrent(id: number): void {
    if (id < this.current.length) this.current[id] = -1;
  }

  channelAt(id: number, position: number): number {
    const bindings = this.#history.get(id);
    if (!bindings) return -1;
    const count = countUpTo(bindings.positions, position);
    return count === 0 ? -1 : bindings.channels[count - 1];
  }

  idsOf(channel: number): Iterable<number> {
    return this.#idsOfChannel[channel] ?? [];
  }

  /** Where the id was started, if nothing else ever happened to it. */
  boundOnceAt(id: number): number | undefined {
    const bindings = this.#history.get(id);
    return bindings?.positions.length === 1 ? bindings.positions[0] : undefined;
  }
}
