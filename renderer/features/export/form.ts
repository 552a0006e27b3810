// What the dialog's controls hold, and the export that they stand for.
import type { ExportFormat, ExportSettings } from "../../../src/server/protocol/export.ts";
import { MODE_CHOICES } from "../../api.ts";

export const FORMATS = [
  ["csv", "CSV, for spreadsheets"],
  ["jsonl", "JSON Lines, with whole values"],
  ["wpilog", "WPILib log, for SysId and AdvantageScope"],
  ["parquet", "Parquet, for DuckDB and pandas"],
  ["mcap", "MCAP, for Foxglove"],
] as const;

export const MODES = [["", "Any mode"], ...MODE_CHOICES] as const;

export interface ExportForm {
  format: ExportFormat;
  which: "all" | "screen" | "listed";
  /** One pattern a line. */
  listed: string;
  /** Seconds, or empty for no limit. */
  from: string;
  to: string;
  mode: (typeof MODES)[number][0];
  layout: "wide" | "long";
  rows: "samples" | "held" | "period";
  period: string;
  enumNames: boolean;
  /** For a .wpilog. */
  keepsHeld: boolean;
  plain: boolean;
}

export const FIRST_FORM: ExportForm = {
  format: "csv",
  which: "all",
  listed: "",
  from: "",
  to: "",
  mode: "",
  layout: "wide",
  rows: "samples",
  period: "0.02",
  enumNames: false,
  keepsHeld: true,
  plain: false,
};

export const isTable = (format: ExportFormat): boolean => format === "csv" || format === "parquet";
export const canNameEnums = (format: ExportFormat): boolean => isTable(format) || format === "jsonl";

export const secondsText = (timeUs: number): string => String(Math.round(timeUs) / 1e6);

function microseconds(label: string, text: string): number | undefined {
  if (text.trim() === "") return undefined;
  const seconds = Number(text.replace(",", "."));
  if (!(Math.abs(seconds) < 9e9)) throw new Error(`${label} must be a number of seconds.`);
  return seconds * 1e6;
}

/** Throws what is wrong with the form. */
export function settingsOf(form: ExportForm, onScreen: string[]): ExportSettings {
  const { format, which } = form;
  const listed = form.listed.split("\n").filter((line) => line.trim() !== "");
  const signals = which === "all" ? undefined : which === "screen" ? onScreen : listed;
  if (signals?.length === 0) throw new Error("Choose at least one signal.");
  const [fromUs, toUs] = [microseconds("From", form.from), microseconds("To", form.to)].map(
    (us) => us && Math.round(us),
  );
  const table = isTable(format) && {
    layout: form.layout,
    hold: form.rows === "held",
    periodUs: form.rows === "period" ? (microseconds("The period", form.period) ?? 0) : undefined,
  };
  return {
    format,
    signals,
    fromUs,
    toUs,
    when: form.mode || undefined,
    enumNames: canNameEnums(format) && form.enumNames,
    hold: format === "wpilog" && form.keepsHeld && !form.plain,
    plain: format === "wpilog" && form.plain,
    ...table,
  };
}

/** Gives a path the format's extension, in place of another format's. */
export const withExtension = (path: string, format: ExportFormat): string =>
  `${path.replace(/\.(csv|jsonl|wpilog|parquet|mcap)$/i, "")}.${format}`;
