import type { TranscodedFormat } from "../contract.ts";
import { findOwlets } from "./owlet.ts";

export const hootFormat: TranscodedFormat = {
  name: "CTRE Hoot log",
  extensions: ["hoot"],
  version: 1,
  isSlow: true,
  isAvailable: () => findOwlets().length > 0,
  load: () => import("./transcode/hoot.ts"),
};
