// What can be asked of an export. The command loads this for every call, so it imports nothing.

export const EXPORT_FORMATS = ["csv", "jsonl", "wpilog", "parquet", "mcap"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** Plain data, so that it can cross threads. */
export interface ExportRequest {
  format: ExportFormat;
  /** Paths, globs and formulas. Without any, everything. */
  signals?: readonly string[];
  /** Both ends are included. */
  fromUs?: number;
  toUs?: number;
  /** A robot mode or a formula. */
  when?: string;
  /** A column for each signal, which is the default, or a row for each value. */
  layout?: "wide" | "long";
  /** Rows repeat each signal's latest value. A .wpilog begins with the values that hold at its start. */
  hold?: boolean;
  /** Rows of held values at this spacing, instead of at the samples. */
  periodUs?: number;
  enumNames?: boolean;
  /** A .wpilog with an entry of a standard type for each signal, which is all that SysId reads. */
  plain?: boolean;
  /** CSV without what is added for spreadsheets. */
  verbatim?: boolean;
  /** Parquet columns with one text throughout, which tell a data set's logs apart. */
  constants?: Record<string, string | undefined>;
}

const BY_EXTENSION = new Map<string, ExportFormat>([
  ...EXPORT_FORMATS.map((format) => [format, format] as const),
  ["ndjson", "jsonl"],
  ["txt", "csv"],
  ["", "csv"],
]);

export function formatOfFile(path: string): ExportFormat | undefined {
  return BY_EXTENSION.get(/\.([^.\\/]*)[\\/]*$/.exec(path)?.[1].toLowerCase() ?? "");
}

const TABLES: ExportFormat[] = ["csv", "parquet"];
const LIMITED: [option: keyof ExportRequest, words: string, formats: ExportFormat[]][] = [
  ["layout", "A layout", TABLES],
  ["periodUs", "A fixed period", TABLES],
  ["hold", "Holding values", [...TABLES, "wpilog"]],
  ["enumNames", "Naming enum values", [...TABLES, "jsonl"]],
  ["plain", "A plain entry for each signal", ["wpilog"]],
  ["verbatim", "Verbatim text", ["csv"]],
];

/** Why a request makes no sense, whatever the source. */
export function requestProblem(request: ExportRequest): string | undefined {
  const { format, fromUs = -Infinity, toUs = Infinity, periodUs = 1 } = request;
  if (fromUs > toUs) return "The time range ends before it begins";
  if (!(periodUs >= 1)) return "The period must be at least a microsecond";
  if (request.plain && request.hold) return "Plain entries have each sample once, and hold no values";
  const misfit = LIMITED.find(([option, , formats]) => request[option] && !formats.includes(format));
  return misfit && `${misfit[1]} is for ${misfit[2].join(", ")}, not for ${format}`;
}
