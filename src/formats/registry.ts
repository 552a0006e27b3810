// The one list of the files that Pitscope opens. The command, dialogs, drops, folders and installers all ask here.
import type { FileFormat, FileKind, TranscodedFormat } from "./contract.ts";
import { csvFormat } from "./csv/format.ts";
import { driverStationFormat } from "./driver-station/format.ts";
import { eventLogFormat } from "./eventlog/reader.ts";
import { hootFormat } from "./hoot/format.ts";
import { adviceBySignature } from "./not-a-log.ts";
import { revlogFormat } from "./revlog/format.ts";
import { wpilogFormat } from "./wpilog/reader.ts";

/** The first that matches a file reads it. */
export const FILE_FORMATS: readonly FileFormat[] = [wpilogFormat, eventLogFormat];

export const TRANSCODED_FORMATS: readonly TranscodedFormat[] = [
  driverStationFormat,
  revlogFormat,
  hootFormat,
  csvFormat,
];

const KINDS: readonly FileKind[] = [...FILE_FORMATS, ...TRANSCODED_FORMATS];

export const LOG_EXTENSIONS: readonly string[] = KINDS.flatMap(({ extensions }) => extensions);

/** The keys of the `--option`s that are for a file's format, and not for a decoder. */
export const FORMAT_OPTIONS: readonly string[] = TRANSCODED_FORMATS.flatMap(({ options }) => options ?? []);

const endsInOneOf = (name: string, extensions: readonly string[]): boolean =>
  extensions.some((end) => name.toLowerCase().endsWith(`.${end}`));

export const hasLogExtension = (name: string): boolean => endsInOneOf(name, LOG_EXTENSIONS);

/** Whether a file may be a log, by its name alone. A file that is named outright is judged by its content. */
export const isLogName = (fileName: string): boolean =>
  hasLogExtension(fileName) || KINDS.some(({ namePattern }) => namePattern?.test(fileName.toLowerCase()));

export const transcodedFormatNamed = (path: string): TranscodedFormat | undefined =>
  TRANSCODED_FORMATS.find(({ extensions }) => endsInOneOf(path, extensions));

/** Nothing for a file that is made of records, or is no log. Most of these formats have no magic number. */
export function transcodedFormatOf(path: string, head: Uint8Array): TranscodedFormat | undefined {
  if (FILE_FORMATS.some((format) => format.matches(head)) || adviceBySignature(head)) return undefined;
  return transcodedFormatNamed(path) ?? TRANSCODED_FORMATS.find((format) => format.matches?.(head));
}
