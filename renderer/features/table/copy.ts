import type { TimeRange } from "../../../src/server/protocol/index.ts";
import { copyText, counted, formatCount, formatTime, request, toast } from "../../api.ts";
import { spreadsheetText } from "./spreadsheet.ts";

const MOST_CELLS = 1e6;
const CELLS_AT_ONCE = 20_000;

/** Puts the rows of a stretch of time on the clipboard, with every digit. */
export async function copyRows(source: number, paths: string[], range: TimeRange): Promise<void> {
  const rowAt = async (timeUs: number) =>
    (await request("tableRows", { source, paths, page: { first: 0, count: 0 }, timeUs })).current;
  const start = (await rowAt(Math.ceil(range.fromUs) - 1)) + 1;
  const end = (await rowAt(range.toUs)) + 1;
  if ((end - start) * paths.length > MOST_CELLS) {
    throw new Error(
      `${formatCount(end - start)} rows are too many for the clipboard. Zoom in, or export them to a file.`,
    );
  }
  let text = spreadsheetText([["time", ...paths]]);
  const count = Math.ceil(CELLS_AT_ONCE / paths.length);
  for (let first = start; first < end; first += count) {
    const { rows } = await request("tableRows", {
      source,
      paths,
      page: { first, count: Math.min(count, end - first) },
    });
    text += spreadsheetText(rows.map(({ timeUs, cells }) => [String(Number(formatTime(timeUs, 6))), ...cells]));
  }
  await copyText(text);
  toast(`Copied ${counted(end - start, "row")}.`);
}
