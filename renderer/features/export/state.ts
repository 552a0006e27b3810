import { signal } from "@preact/signals";
import type { ExportState } from "../../../src/server/protocol/export.ts";

/** The engine's running or latest export. */
export const exportState = signal<ExportState | null>(null);
