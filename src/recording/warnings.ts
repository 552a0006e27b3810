export interface LogWarning {
  kind: string;
  message: string;
}

export const formatSeconds = (timeUs: number): string => `${timeUs / 1e6} s`;

/** Keeps the first warning of each kind, and counts its repeats. */
export class Warnings {
  readonly #byKind = new Map<string, { message: string; repeats: number }>();

  add(kind: string, message: string | (() => string)): void {
    const known = this.#byKind.get(kind);
    if (known) known.repeats++;
    else this.#byKind.set(kind, { message: typeof message === "string" ? message : message(), repeats: 0 });
  }

  list(): LogWarning[] {
    return [...this.#byKind].map(([kind, { message, repeats }]) => ({
      kind,
      message: repeats > 0 ? `${message} (and ${repeats} more like it)` : message,
    }));
  }
}
