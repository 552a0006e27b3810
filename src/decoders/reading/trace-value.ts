import type { Trace, Value } from "../contract.ts";
import { MAX_DEPTH } from "../limits.ts";

/** Reports a value that has no bytes of its own in this payload, as empty spans at `at`. */
export function traceValue(trace: Trace, name: string, type: string, value: Value, at: number, depth = 0): void {
  if (value === null || typeof value !== "object" || value instanceof Uint8Array) {
    trace.leaf(name, type, value, { start: at, end: at });
    return;
  }
  trace.enter(name, type, at);
  for (const [key, member] of depth < MAX_DEPTH ? Object.entries(value) : []) {
    if (member !== undefined) traceValue(trace, key, "", member, at, depth + 1);
  }
  trace.leave(at);
}
