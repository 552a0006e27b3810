import type { TranscodedFormat } from "../contract.ts";
import { findHeader } from "./header.ts";
import { CSV_OPTIONS } from "./options.ts";
import { TextPieces } from "./text.ts";

/** Our own export of a whole log may have a header that is longer than the head. */
const LONG_HEADER = /^(time|Timestamp),[^\r\n]{30000}/;

export const csvFormat: TranscodedFormat = {
  name: "CSV table",
  extensions: ["csv", "tsv"],
  version: 3,
  options: Object.keys(CSV_OPTIONS),
  sharesExtension: true,
  matches(head) {
    const isWhole = head.length < 1 << 16;
    const text = new TextPieces().next(head, isWhole);
    return LONG_HEADER.test(text) || findHeader(text, isWhole, {}) !== undefined;
  },
  load: () => import("./transcode/csv.ts"),
};
