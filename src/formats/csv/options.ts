/** What settles an ambiguous table: each `--option`, with its values where they are few. */
export const CSV_OPTIONS = {
  delimiter: [",", ";", "tab", "|"],
  decimal: ["point", "comma"],
  timeColumn: undefined,
  timeUnit: ["s", "ms", "us", "ns", "min", "h", "days"],
  dateOrder: ["dmy", "mdy", "ymd"],
  utcOffset: undefined,
} satisfies Record<string, string[] | undefined>;

export type CsvOptions = Partial<Record<keyof typeof CSV_OPTIONS, string>>;

export function checkOptions(options: CsvOptions): void {
  for (const [key, choices] of Object.entries(CSV_OPTIONS)) {
    const value = options[key as keyof CsvOptions];
    if (value !== undefined && choices && !choices.includes(value))
      throw new Error(`the option ${key} is ${choices.map((choice) => `"${choice}"`).join(" or ")}, not "${value}"`);
  }
}
