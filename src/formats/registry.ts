// The one list of the files that Pitscope opens. The command, dialogs, drops, folders and installers all ask here.
import type { FileFormat } from "./contract.ts";
import { eventLogFormat } from "./eventlog/reader.ts";
import { wpilogFormat } from "./wpilog/reader.ts";

/** The first that matches a file reads it. */
export const FILE_FORMATS: readonly FileFormat[] = [wpilogFormat, eventLogFormat];

export const LOG_EXTENSIONS: readonly string[] = FILE_FORMATS.flatMap(({ extensions }) => extensions);

/** What is taken for a log when a folder is listed. A file that is named outright is judged by its content. */
export function isLogName(fileName: string): boolean {
  const name = fileName.toLowerCase();
  return FILE_FORMATS.some(
    ({ extensions, namePattern }) => extensions.some((end) => name.endsWith(`.${end}`)) || namePattern?.test(name),
  );
}
