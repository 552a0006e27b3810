/** The figures of a match that its row shows, in the window and in a report. */
export const FIGURE_COLUMNS = [
  { figure: "restVolts", title: "Resting", unit: "V", decimals: 2 },
  { figure: "minVolts", title: "Lowest", unit: "V", decimals: 2 },
  { figure: "peakAmps", title: "Peak", unit: "A", decimals: 0 },
  { figure: "brownoutSeconds", title: "Brownout", unit: "s", decimals: 2 },
  { figure: "milliohms", title: "Resistance", unit: "mΩ", decimals: 1 },
] as const;
