import { eventLogFormat } from "../eventlog/reader.ts";
import type { LogFormat } from "../platform/log-format.ts";
import { wpilogFormat } from "../wpilog/reader.ts";

/** The first that matches a file's head reads it. */
export const logFormats: readonly LogFormat[] = [wpilogFormat, eventLogFormat];
