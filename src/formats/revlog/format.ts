import type { TranscodedFormat } from "../contract.ts";

export const revlogFormat: TranscodedFormat = {
  name: "REV status log",
  extensions: ["revlog"],
  version: 1,
  load: () => import("./transcode/revlog.ts"),
};
