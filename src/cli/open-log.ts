import { basename } from "node:path";
import { nearest } from "../analysis/suggest.ts";
import { globMatcher } from "../platform/glob.ts";
import type { DecodeSettings } from "../recording/decoding/decode-settings.ts";
import { Recording } from "../recording/recording.ts";
import { Progress, warn } from "./output.ts";

function warnOfIdleFlags({ channels }: Recording, { types, options }: DecodeSettings): void {
  for (const { channel: pattern } of [...types, ...options]) {
    if (pattern === undefined) continue;
    const names = channels.map(({ name }) => name);
    if (names.some(globMatcher(pattern))) continue;
    const [meant] = nearest(pattern, names, 1);
    warn(`warning: No channel matches ${pattern}${meant === undefined ? "" : `. The nearest is ${meant}`}`);
  }
}

/** Opens a log with progress on stderr, for as long as `use` needs it. */
export async function withLog<T>(
  path: string,
  settings: DecodeSettings,
  use: (recording: Recording) => Promise<T>,
  expected?: readonly string[],
): Promise<T> {
  const progress = new Progress(`Opening ${basename(path)}`);
  const recording = await Recording.open(path, { settings, expected, onProgress: progress.update }).finally(() =>
    progress.clear(),
  );
  try {
    warnOfIdleFlags(recording, settings);
    return await use(recording);
  } finally {
    recording.close();
  }
}
