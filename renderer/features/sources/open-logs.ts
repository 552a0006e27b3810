// What no other feature claims is a log, or a folder of logs.
import { UPLOAD_PATH } from "../../../src/server/protocol/index.ts";
import { adoptSource, engineUrl, filesBelow, type Given, isHost, messageOf, openSource, toast } from "../../api.ts";

const MOST_LOGS = 40;

/** Oldest first, so that the newest ends up in front. */
async function logsIn(folder: Given): Promise<Given[]> {
  const logs = (await filesBelow(folder)).flat();
  if (logs.length === 0) throw new Error(`There are no logs in ${folder.name}.`);
  if (logs.length > MOST_LOGS)
    toast(`${folder.name} has ${logs.length} logs. The newest ${MOST_LOGS} are opened.`, "warning");
  return logs.sort((a, b) => (a.modifiedAt ?? 0) - (b.modifiedAt ?? 0)).slice(-MOST_LOGS);
}

/** A browser hides a file's path, so there the engine gets a copy. It may belong with the upload before, as a .dsevents does. */
async function upload({ name, file }: Given, after?: number): Promise<number> {
  if (file && file.size > 100e6) toast(`Copying ${name}…`);
  const response =
    file &&
    (await fetch(engineUrl(UPLOAD_PATH, { name, after: String(after ?? "") }), { method: "POST", body: file }).catch(
      () => undefined,
    ));
  if (!response) throw new Error(`${name} could not be read.`);
  const answer: { source?: number; error?: string } = await response.json().catch(() => ({}));
  if (answer.source === undefined) throw new Error(answer.error ?? `${name} was refused (${response.status}).`);
  return answer.source;
}

/** The first that opens takes the place of the open logs, unless `beside`. Those that fail are named at the end. */
export async function openLogs(items: Given[], beside: boolean): Promise<void> {
  if (!isHost.value) throw new Error("Only the computer that shares this page can open logs.");
  const failures: string[] = [];
  const uploaded = new Map<string, number>();
  let isBeside = beside;
  for (const item of items) {
    const logs = item.list ? await logsIn(item).catch((error) => void failures.push(messageOf(error))) : [item];
    for (const log of logs ?? []) {
      try {
        if (log.path) await openSource({ kind: "log", location: log.path }, isBeside);
        else {
          const stem = log.name.replace(/\.\w+$/, "");
          const source = await upload(log, uploaded.get(stem));
          uploaded.set(stem, source);
          await adoptSource(source, true, isBeside);
        }
        isBeside = true;
      } catch (error) {
        failures.push(messageOf(error));
      }
    }
  }
  if (failures.length > 0) throw new Error(failures.join("\n"));
}
