// The open folders' matches, as the engine last read them.
import { effect, signal } from "@preact/signals";
import type { EventMatch, EventState } from "../../../src/server/protocol/event.ts";
import { UPLOAD_PATH } from "../../../src/server/protocol/index.ts";
import type {} from "../../../src/server/protocol/joins.ts";
import {
  adoptSource,
  download,
  engineUrl,
  filesBelow,
  type Given,
  isHost,
  onEngineEvent,
  openAsLogs,
  request,
  screenId,
  session,
  toast,
} from "../../api.ts";

export const MATCHES = "matches";
export const event = signal<EventState | null>(null);

function receive(state: EventState | null): void {
  const isNew = state !== null && state.opening !== event.peek()?.opening;
  event.value = state;
  if (isNew) screenId.value = MATCHES;
  else if (state === null && screenId.peek() === MATCHES) screenId.value = undefined;
}

export function followEvent(): void {
  onEngineEvent("event", receive);
  effect(() => {
    if (session.value && isHost.value) request("event", null).then(receive, console.error);
  });
}

/** A browser hides a folder's path, so there the engine gets a copy of its logs. */
async function openCopy(folders: Given[], name: string): Promise<EventState | null> {
  const parts = (await Promise.all(folders.map(filesBelow))).flat();
  const copy = Math.random().toString(36).slice(2);
  if (parts.flat().length === 0) throw new Error(`There are no logs in ${name}.`);
  if (parts.flat().reduce((sum, { file }) => sum + (file?.size ?? 0), 0) > 100e6) toast(`Copying ${name}…`);
  for (const [part, files] of parts.entries()) {
    for (const given of files) {
      const url = engineUrl(UPLOAD_PATH, { name: given.name, copy, part: String(part) });
      const sent = given.file && (await fetch(url, { method: "POST", body: given.file }).catch(() => undefined));
      const { error } = (await sent?.json().catch(() => undefined)) ?? { error: `${given.name} could not be read.` };
      if (error) toast(error, "warning");
    }
  }
  return request("openEvent", { copy, name });
}

/** Folders in which no log names a match, as after a day of practice, open as logs. */
export async function openFolders(folders: Given[]): Promise<void> {
  const paths = folders.flatMap(({ path }) => path ?? []);
  const state = await (paths.length === folders.length
    ? request("openEvent", { folders: paths })
    : openCopy(folders, folders.map(({ name }) => name).join(", ")));
  if (!state || state.matches.length > 0 || state.progress !== undefined) return;
  await request("closeEvent", null);
  await openAsLogs(folders, false);
}

export async function openMatch(match: Pick<EventMatch, "open"> & Partial<EventMatch>): Promise<void> {
  const { path, joins } = match.open;
  const { source } = await request("open", { kind: "log", location: path });
  await adoptSource(source, true, false);
  // Its files include shorter copies, one of which may have been joined before the whole log arrived.
  const adds = { inPlaceOf: match.files };
  const unaligned = joins.length > 0 && (await request("setJoins", { source, logs: joins, adds }));
  if (unaligned) toast(`${unaligned.why}.`, "warning");
  screenId.value = "overview";
}

/** Of a source, or else of the event. */
export async function saveReport(source?: number): Promise<void> {
  const { title, html } = await request("report", { source });
  download(
    `${title.replace(/[^\p{L}\p{N} ()._-]/gu, "_").slice(0, 120)}.html`,
    new Blob([html], { type: "text/html" }),
  );
}
