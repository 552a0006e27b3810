import { extname } from "node:path";

const UNPACK = "Unpack it first, and open the .wpilog inside";

const BY_SIGNATURE: [signature: string, advice: string][] = [
  ["PK\x03\x04", `it is a zip archive. ${UNPACK}`],
  ["7z\xbc\xaf", `it is a 7-Zip archive. ${UNPACK}`],
  ["\x1f\x8b", `it is compressed with gzip. ${UNPACK}`],
  ["\xfd7zXZ", `it is compressed with xz. ${UNPACK}`],
  ["version https://git-lfs", "it is a Git LFS pointer. Run `git lfs pull` to get the log itself"],
];

const DRIVER_STATION =
  "it is a Driver Station log. Open it in the Driver Station Log Viewer, or convert it to .wpilog with AdvantageScope";

const BY_EXTENSION = new Map([
  [".hoot", "it is a CTRE Hoot log. Convert it to .wpilog with Phoenix Tuner X or `owlet`"],
  [".dslog", DRIVER_STATION],
  [".dsevents", DRIVER_STATION],
  [".revlog", "it is a REV log. Convert it to .wpilog with AdvantageScope"],
  [".rlog", "it is an old AdvantageKit log. Convert it to .wpilog with AdvantageScope"],
]);

/** What a file is instead of a log, and what to do about it. */
export function whyNotALog(path: string, head: Uint8Array): string {
  if (head.length === 0) return "it is empty";
  const text = String.fromCharCode(...head.subarray(0, 32));
  if ("WPILOG".startsWith(text)) return `it is cut short inside its header, at offset ${head.length}`;
  return (
    BY_SIGNATURE.find(([signature]) => text.startsWith(signature))?.[1] ??
    BY_EXTENSION.get(extname(path).toLowerCase()) ??
    "it is neither a .wpilog (which starts with WPILOG) nor a ZCM or LCM event log"
  );
}
