/** What settles an ambiguous table: each `--option`, with its values where they are few. */
export const CSV_OPTIONS = {
  delimiter: [",", ";", "tab", "|"],
  decimal: ["point", "comma"],
  timeColumn: undefined,
  timeUnit: ["s", "ms", "us", "ns", "min", "h", "days"],
  dateOrder: ["dmy", "mdy", "ymd"],
  clock: ["h:mm", "m:ss"],
  utcOffset: undefined,
  writer: ["pitscope", "other"],
} satisfies Record<string, string[] | undefined>;

export type CsvOptions = Partial<Record<keyof typeof CSV_OPTIONS, string>>;

/** A count of ticks has a unit such as `20ms`. */
export const SCALED_UNIT = /^(?=[\d.]*[1-9])(\d{1,9}(?:\.\d{1,9})?)(s|ms|us|ns|min|h)$/;

export function checkOptions(options: CsvOptions): void {
  for (const [key, choices] of Object.entries(CSV_OPTIONS)) {
    const value = options[key as keyof CsvOptions];
    if (value === undefined || !choices || choices.includes(value)) continue;
    if (key === "timeUnit" && SCALED_UNIT.test(value)) continue;
    const listed = choices.map((choice) => `"${choice}"`).join(" or ");
    throw new Error(`the option ${key} is ${listed}${key === "timeUnit" ? ' or like "20ms"' : ""}, not "${value}"`);
  }
}
