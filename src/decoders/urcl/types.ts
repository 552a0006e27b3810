// The types of the channels into which a URCL log's frames are sorted: one for each device and frame. A payload is a
// frame's data bytes.
import { STATUS_CLASS } from "../rev/fields.ts";

export const FIRMWARE_TYPE = "urcl:firmware";
export const FRAME_TYPE = /^urcl:(r3|(?:max|flex)2[34]):(\d)$/;

export interface Spark {
  firmware: number;
  /** Only revision 2 tells. */
  isFlex?: boolean;
}

/** The type of a Spark's frame, or nothing for one that is no status frame of its revision. */
export function frameType(revision: number, spark: Spark, frameClass: number, index: number): string | undefined {
  if (revision === 3)
    return spark.firmware >= 25 && frameClass === STATUS_CLASS && index <= 9 ? `urcl:r3:${index}` : undefined;
  // From firmware 25, a frame of this class is a dummy with every fault set.
  if (spark.firmware >= 25 || frameClass !== 6 || index > 7) return undefined;
  return `urcl:${spark.isFlex ? "flex" : "max"}${spark.firmware < 24 ? 23 : 24}:${index}`;
}
