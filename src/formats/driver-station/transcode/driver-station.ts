import { extname } from "node:path";
import type { SourceFile, TranscodeJob } from "../../contract.ts";
import { FileWindow } from "../../transcode/file-window.ts";
import { WpilogWriter } from "../../wpilog/writer.ts";
import { HEADER_BYTES, isBelievable, readUnixUs, VERSION } from "../header.ts";
import { eventsIn, writeEvents } from "./events.ts";
import { writeRecords } from "./records.ts";

interface Part {
  window: FileWindow;
  startUs: number;
  isEvents: boolean;
}

/** Or what is wrong with its header. */
export function openPart(file: SourceFile): Part | string {
  const window = new FileWindow(file);
  if (window.reach(0, HEADER_BYTES) < 0) return `it is cut short inside its header, at offset ${file.size}`;
  const version = window.view.getInt32(0);
  if (version !== VERSION) {
    return version > 0 && version < 100
      ? `it is a Driver Station log of version ${version}, and only version ${VERSION} (2022 to 2026) can be read`
      : "it does not start as a Driver Station log does";
  }
  const extension = extname(file.path).toLowerCase();
  const startsWithTime = file.size >= 2 * HEADER_BYTES && isBelievable(readUnixUs(window.view, HEADER_BYTES));
  const isEvents = extension === ".dsevents" || (extension !== ".dslog" && startsWithTime);
  return { window, startUs: readUnixUs(window.view, 4), isEvents };
}

/** Either file is worth having without the other. */
export function* transcode(job: TranscodeJob): Generator<Uint8Array> {
  const opened = job.files.map(openPart);
  const parts = opened.filter((part) => typeof part !== "string");
  if (parts.length === 0) throw new Error(String(opened[0]));
  for (const [i, part] of opened.entries()) {
    if (typeof part === "string") job.warn("companion", `The ${extname(job.files[i].path)} was left out: ${part}`);
  }

  const writer = new WpilogWriter("FRC Driver Station");
  const date = parts.map(({ startUs }) => startUs).find(isBelievable);
  if (date !== undefined) writer.appendInteger(writer.start("systemTime", "int64"), 0, date);
  let lastEventUs = 0;
  for (const { window } of parts.filter(({ isEvents }) => isEvents))
    for (const { unixUs } of eventsIn(window, () => {})) lastEventUs = Math.max(lastEventUs, unixUs - (date ?? 0));
  for (const { window, isEvents } of parts) {
    yield* isEvents ? writeEvents(window, date ?? 0, writer, job) : writeRecords(window, lastEventUs, writer, job);
  }
  yield writer.take();
}
