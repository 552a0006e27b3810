// Models, pictures and videos, which the engine serves by id.
import * as z from "zod";
import { type ChosenFile, FILE_PATH } from "../../src/server/protocol/files.ts";
import type { Given } from "../feature.ts";
import { engineUrl, request, session } from "./client.ts";

export const chosenFileSchema = z
  .object({ id: z.string(), name: z.string() })
  .describe("A file that was chosen on this computer");

/** For `fetch`, an image or a video. */
export const fileUrl = (id: string): string => engineUrl(FILE_PATH, { id }).href;

/** Has the engine serve a file that the user handed over: from where it lies, or a copy where a browser hides that. */
export async function serveFile({ name, path, file }: Given): Promise<ChosenFile> {
  if (session.value?.role !== "host") throw new Error("Only the computer that shares this page can open files.");
  if (path) return request("chooseFile", { path });
  const sent = file && (await fetch(engineUrl(FILE_PATH, { name }), { method: "POST", body: file }).catch(() => {}));
  const answer: ChosenFile | { error: string } = sent?.ok ? await sent.json() : { error: `${name} could not be read.` };
  if ("error" in answer) throw new Error(answer.error);
  return answer;
}
