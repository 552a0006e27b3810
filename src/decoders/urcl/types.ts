// The channels into which a URCL log's frames are sorted. A payload is the low 16 bits of a CAN id, then the data.
import { frameClassOf, frameIndexOf, STATUS_CLASS } from "../rev/fields.ts";

export const FIRMWARE_TYPE = "urcl:firmware";
/** Revision 3, or for revision 2 the model and whether its firmware is 24 or earlier. */
export const STATUS_TYPE = /^urcl:(spark|(?:max|flex)2[34])$/;

export interface Spark {
  firmware: number;
  /** Only revision 2 tells. */
  isFlex?: boolean;
}

/** Where a frame goes, below its device. Nothing for one that is no status frame of its revision. */
export function statusChannel(revision: number, spark: Spark, id: number): { path: string; type: string } | undefined {
  const [frameClass, index] = [frameClassOf(id), frameIndexOf(id)];
  if (revision === 3)
    return spark.firmware >= 25 && frameClass === STATUS_CLASS && index <= 9
      ? { path: "", type: "urcl:spark" }
      : undefined;
  // From firmware 25, a frame of this class is a dummy with every fault set.
  if (spark.firmware >= 25 || frameClass !== 6 || index > 7) return undefined;
  // A payload carries the whole of a member or none of it, and two frames share this one.
  const path = index === 5 || index === 6 ? "/AbsoluteEncoder" : "";
  return { path, type: `urcl:${spark.isFlex ? "flex" : "max"}${spark.firmware < 24 ? 23 : 24}` };
}
