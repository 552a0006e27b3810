import { signal } from "@preact/signals";
import type { ExportState } from "../../../src/server/protocol/export.ts";

/** The engine's running or latest export. */
export const exportState = signal<ExportState | null>(null);

export const fileNameOf = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;
