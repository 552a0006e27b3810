/** A cell of tab-separated text. What a robot wrote stays text: a spreadsheet must not run it as a formula. */
function cell(text: string | null): string {
  if (text === null) return "";
  const isNumber = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(text);
  const safe = !isNumber && /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[\t\r\n"]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export const spreadsheetText = (rows: (string | null)[][]): string =>
  rows.map((row) => `${row.map(cell).join("\t")}\n`).join("");
