import { basename } from "node:path";
import type { DecodeSettings } from "../recording/decode-settings.ts";
import type { Recording } from "../recording/recording.ts";
import { Progress } from "./output.ts";

/** Opens a log with progress on stderr, for as long as `use` needs it. */
export async function withLog<T>(
  path: string,
  settings: DecodeSettings,
  use: (recording: Recording) => Promise<T>,
  expected?: readonly string[],
): Promise<T> {
  const { Recording } = await import("../recording/recording.ts");
  const progress = new Progress(`Opening ${basename(path)}`);
  const recording = await Recording.open(path, { settings, expected, onProgress: progress.update }).finally(() =>
    progress.clear(),
  );
  try {
    return await use(recording);
  } finally {
    recording.close();
  }
}
