import { packageVersion } from "../../platform/package-files.ts";

/** Raise it when what indexing finds, or how it is saved, changes. Each release also starts afresh. */
const VERSION = 3;

export const keyOfLog = (storeKey: string): string => `log ${VERSION} ${packageVersion()} ${storeKey}`;
