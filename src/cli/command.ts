// What a file in commands/ is written against.
import { type Command, InvalidArgumentError } from "commander";

/**
 * The default export of each file in commands/. All are loaded for every call, so each imports what is heavy inside
 * its action. What an action throws is printed as a failure, with exit code 1.
 */
export type CommandFile = (program: Command) => void;

export const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;

/** For an option that repeats. */
export const collect =
  <T = string>(parse: (text: string) => T = (text) => text as T) =>
  (text: string, previous: T[] = []): T[] => [...previous, parse(text)];

export function parseNumber(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

export function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("It must be from 0 to 65535.");
  return Number(text);
}

/** Resolves on Ctrl-C, or when the system asks the process to end. A second one ends it at once. */
export function interrupted(): Promise<void> {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"] as const;
  return new Promise((done) => {
    const stop = (): void => {
      // Under npm or npx one Ctrl-C arrives twice: from the terminal, and passed on.
      setTimeout(() => {
        for (const signal of signals) process.off(signal, stop);
      }, 500).unref();
      done();
    };
    for (const signal of signals) process.on(signal, stop);
  });
}
