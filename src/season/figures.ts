/** The figures of a match that its row shows, in the window and in a report. */
export const FIGURE_COLUMNS = [
  { figure: "restVolts", title: "Resting", unit: "V", decimals: 2, isHighBad: false },
  { figure: "minVolts", title: "Lowest", unit: "V", decimals: 2, isHighBad: false },
  { figure: "peakAmps", title: "Peak", unit: "A", decimals: 0, isHighBad: true },
  { figure: "brownoutSeconds", title: "Brownout", unit: "s", decimals: 2, isHighBad: true },
  { figure: "milliohms", title: "Resistance", unit: "mΩ", decimals: 1, isHighBad: true },
] as const;
