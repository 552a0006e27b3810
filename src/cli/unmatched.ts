import type { Selection } from "../analysis/selection.ts";
import { warn } from "./output.ts";

/** Some of a season's logs may lack a signal, which is a warning. It is a failure when all do. */
export function reportUnmatched(results: readonly { log: string; result: Pick<Selection, "unmatched"> }[]): void {
  for (const { pattern, message } of results[0]?.result.unmatched ?? []) {
    if (results.every(({ result }) => result.unmatched.some((other) => other.pattern === pattern)))
      throw new Error(message);
  }
  for (const { log, result } of results)
    for (const { pattern } of result.unmatched) warn(`warning: ${log} has no ${pattern}`);
}
