// The library: `import { openLog, connect } from "pitscope"`. What is exported here is promised for ever.

import { connectToRobot } from "./library/robot.ts";
import { openLogFile } from "./library/source.ts";
import type { ConnectOptions, Log, LogOptions, Robot } from "./library/types.ts";

export type { Decoder, Leaf, LeafKind, Value } from "./decoders/contract.ts";
export type * from "./library/types.ts";

/** Opens a log of any format. Rejects if a file cannot be read or is no log, or if one to join cannot be aligned. */
export function openLog(path: string | URL, options: LogOptions = {}): Promise<Log> {
  return openLogFile(path, options);
}

/** Waits for the robot at a team number, `host[:port]` or `sim`, and from then on stays connected until closed. */
export function connect(address: string | number, options: ConnectOptions = {}): Promise<Robot> {
  return connectToRobot(String(address), options);
}
