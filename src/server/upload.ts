import { createWriteStream } from "node:fs";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { fileProblem } from "../platform/file-errors.ts";
import { removeFolder, temporaryFolder } from "../platform/folders.ts";
import type { Sources } from "./sources.ts";

/** Opens a temporary copy of a file that was dropped on a browser, which does not tell where the file is. */
export async function openUpload(
  sources: Sources,
  name: string,
  body: Readable,
): Promise<{ source: number } | { error: string }> {
  const safeName =
    name
      .replace(/[^\p{L}\p{N} ()._-]/gu, "_")
      .replace(/^\.+|[. ]+$/g, "")
      .slice(-120) || "log";
  const folder = temporaryFolder();
  try {
    const path = join(folder, safeName);
    await pipeline(body, createWriteStream(path));
    return { source: sources.openLog(path, folder).id };
  } catch (error) {
    await removeFolder(folder);
    return { error: `Cannot open ${safeName}: ${fileProblem(error)}` };
  }
}
