import { constants } from "node:fs";
import { isMissing, LinkError, type RobotFiles } from "./robot-files.ts";

/** Where WPILib and AdvantageKit write: on a USB stick, or else on a roboRIO or a SystemCore itself. */
export const USUAL_FOLDERS = ["/u/logs", "/U/logs", "/home/lvuser/logs", "/home/systemcore/logs"];

export const LOG_EXTENSION = /\.(wpilog|hoot|revlog|rlog)$/i;

export interface RobotLog {
  /** On the robot. */
  path: string;
  /** Its name, made fit for any file system. */
  name: string;
  bytes: number;
  /** Unix seconds, on the robot's clock. */
  modifiedAt: number;
}

/** Nothing for a name that is a path: the robot does not get to say where a file goes. */
function safeName(name: string): string | undefined {
  if (/[/\\\p{Cc}]/u.test(name) || Buffer.byteLength(name) > 240) return undefined;
  return name.replace(/[:*?"<>|]/g, "_").replace(/^(?=(con|prn|aux|nul|com\d|lpt\d)\.)/i, "_");
}

/** The logs in those of the folders that exist, newest first. Throws when none does. */
export async function listRobotLogs(
  files: RobotFiles,
  folders: string[],
  warn: (text: string) => void,
): Promise<RobotLog[]> {
  const logs = new Map<string, RobotLog>();
  let foundFolder = false;
  for (const folder of folders) {
    const entries = await files.list(folder).catch((error: Error) => {
      if (error instanceof LinkError) throw error;
      if (!isMissing(error)) warn(`Could not list ${folder}: ${error.message}`);
    });
    foundFolder ||= entries !== undefined;
    for (const { filename, attrs } of entries ?? []) {
      const kind = (attrs.mode ?? 0) & constants.S_IFMT;
      if (!LOG_EXTENSION.test(filename) || (kind !== 0 && kind !== constants.S_IFREG)) continue;
      const name = safeName(filename);
      if (name === undefined) {
        warn(`Left out ${JSON.stringify(filename)} in ${folder}: that is no plain file name`);
        continue;
      }
      const path = `${folder.replace(/\/+$/, "")}/${filename}`;
      // On a roboRIO, /u and /U are one stick.
      const key = `${folder.toLowerCase()}/${filename}`;
      logs.set(key, { path, name, bytes: attrs.size ?? 0, modifiedAt: attrs.mtime ?? 0 });
    }
  }
  if (!foundFolder) throw new Error(`the robot has no folder ${folders.join(" or ")}`);
  return [...logs.values()].sort((a, b) => b.modifiedAt - a.modifiedAt || b.name.localeCompare(a.name));
}
