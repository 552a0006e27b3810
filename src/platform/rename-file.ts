import { renameSync } from "node:fs";

const PAUSES_MS = [10, 30, 100, 300];
const LOCKED = ["EPERM", "EACCES", "EBUSY"];

/** On Windows a virus scanner or OneDrive holds a file for a moment after it was written, and it cannot be renamed. */
export function renameFile(from: string, to: string): void {
  for (const pauseMs of [...PAUSES_MS, 0]) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (pauseMs === 0 || !LOCKED.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
    }
  }
}
