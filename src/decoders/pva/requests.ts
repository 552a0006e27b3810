import type { Merged } from "./update.ts";

export const MONITOR = 13;

// A server does not confirm that a client dropped a request, so the oldest are forgotten.
const MOST_MONITORS = 10_000;
const MOST_OTHERS = 1000;

export interface Request extends Merged {
  readonly command: number;
  /** It is kept only to describe its members. */
  hasEnded: boolean;
}

const copyOf = (requests: ReadonlyMap<number, Request> = new Map()): Map<number, Request> =>
  new Map(Array.from(requests, ([id, request]) => [id, { ...request }]));

/** The requests of one connection whose types are known, by id. */
export class Requests {
  /** Apart from the others, so that a client that polls cannot push out its monitors. */
  readonly #monitors: Map<number, Request>;
  readonly #others: Map<number, Request>;

  constructor(original?: Requests) {
    this.#monitors = copyOf(original ? original.#monitors : undefined);
    this.#others = copyOf(original ? original.#others : undefined);
  }

  get(id: number): Request | undefined {
    return this.#monitors.get(id) ?? this.#others.get(id);
  }

  /** The id must be free. */
  add(id: number, request: Request): void {
    const [requests, most] =
      request.command === MONITOR ? [this.#monitors, MOST_MONITORS] : [this.#others, MOST_OTHERS];
    const [oldest] = requests.keys();
    if (requests.size >= most) requests.delete(oldest);
    requests.set(id, request);
  }

  delete(id: number): void {
    this.#monitors.delete(id);
    this.#others.delete(id);
  }

  all(): [id: number, request: Request][] {
    return [...this.#monitors, ...this.#others];
  }

  forgetValues(): void {
    for (const [, request] of this.all()) request.value = undefined;
  }
}
