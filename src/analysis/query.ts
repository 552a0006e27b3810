import { leafFacts, type Member } from "../recording/catalog.ts";
import type { Recording } from "../recording/recording.ts";
import type { Signal } from "../recording/signal.ts";

/** The source has no such path, at least for now. */
export class AbsentError extends Error {}

export const isFormula = (path: string): boolean => path.startsWith("=");

async function leafAt(recording: Recording, path: string): Promise<Member | Error> {
  const member = await recording.catalog.findAnyPrefix(path);
  if (!member) return new AbsentError(`There is no signal ${path}`);
  return leafFacts(member) ? member : new Error(`${path} is not a single value: choose one of its members`);
}

/** The signal of each path, under any prefix, or formula; or why there is none. They share one pass over the log. */
export async function signalsOf(recording: Recording, paths: readonly string[]): Promise<(Signal | Error)[]> {
  const members: (Member | Error)[] = [];
  for (const path of paths) members.push(await leafAt(recording, path));
  const signals = await recording.signals(members.filter((member): member is Member => !(member instanceof Error)));
  let next = 0;
  return members.map((member) => (member instanceof Error ? member : signals[next++]));
}
