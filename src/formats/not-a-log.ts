import { extname } from "node:path";

const UNPACK = "Unpack it first, and open the .wpilog inside";

const BY_SIGNATURE: [signature: string, advice: string][] = [
  ["PK\x03\x04", `it is a zip archive. ${UNPACK}`],
  ["7z\xbc\xaf", `it is a 7-Zip archive. ${UNPACK}`],
  ["\x1f\x8b", `it is compressed with gzip. ${UNPACK}`],
  ["\xfd7zXZ", `it is compressed with xz. ${UNPACK}`],
  ["version https://git-lfs", "it is a Git LFS pointer. Run `git lfs pull` to get the log itself"],
];

const BY_EXTENSION = new Map([[".rlog", "it is an old AdvantageKit log. Convert it to .wpilog with AdvantageScope"]]);

/** What to do about a file that is plainly something else, whatever its name says. */
export function adviceBySignature(head: Uint8Array): string | undefined {
  if (head.length === 0) return "it is empty";
  const text = String.fromCharCode(...head.subarray(0, 32));
  return BY_SIGNATURE.find(([signature]) => text.startsWith(signature))?.[1];
}

/** What a file is instead of a log, and what to do about it. */
export function whyNotALog(path: string, head: Uint8Array): string {
  if (head.length > 0 && "WPILOG".startsWith(String.fromCharCode(...head.subarray(0, 32))))
    return `it is cut short inside its header, at offset ${head.length}`;
  return (
    adviceBySignature(head) ??
    BY_EXTENSION.get(extname(path).toLowerCase()) ??
    "it is neither a .wpilog (which starts with WPILOG) nor a ZCM or LCM event log, nor another log that Pitscope reads"
  );
}
