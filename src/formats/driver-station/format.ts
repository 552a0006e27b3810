import { existsSync } from "node:fs";
import type { TranscodedFormat } from "../contract.ts";
import { HEADER_BYTES, isBelievable, readUnixUs, SAMPLES_OPTION, VERSION } from "./header.ts";

const EXTENSIONS = ["dslog", "dsevents"];

export const driverStationFormat: TranscodedFormat = {
  name: "FRC Driver Station log",
  extensions: EXTENSIONS,
  version: 2,
  options: [SAMPLES_OPTION],
  matches(head) {
    const view = new DataView(head.buffer, head.byteOffset, head.length);
    return head.length >= HEADER_BYTES && view.getInt32(0) === VERSION && isBelievable(readUnixUs(view, 4));
  },
  filesOf(path) {
    const [, stem, own] = /^(.*\.)(dslog|dsevents)$/is.exec(path) ?? [];
    if (!own) return [path];
    return EXTENSIONS.flatMap((end) =>
      end === own.toLowerCase() ? path : ([stem + end, stem + end.toUpperCase()].find(existsSync) ?? []),
    );
  },
  load: () => import("./transcode/driver-station.ts"),
};
