// The one place where files and folders go that the user drops, picks or names. Features claim theirs with `openers`.
import { request } from "../engine/client.ts";
import { features, type Given, type Opener } from "../feature.ts";
import { closeDialog } from "../ui/dialog.tsx";
import { attempt, messageOf, toast } from "../ui/toasts.tsx";

/** In the desktop app a file has a path too. A browser hides it. */
export const givenFile = (file: File): Given => ({
  name: file.name,
  path: window.pitscopeDesktop?.pathOf(file) || undefined,
  file,
  modifiedAt: file.lastModified,
});

/** The engine lists only folders and logs. */
async function listByEngine(folder: string): Promise<Given[]> {
  const { entries } = await request("browse", { folder });
  return entries.map(({ name, path, isFolder, modifiedAt }) => ({
    name,
    path,
    modifiedAt,
    list: isFolder ? () => listByEngine(path) : undefined,
  }));
}

async function givenPath(path: string): Promise<Given> {
  const listed = await listByEngine(path).catch(() => undefined);
  return { name: path.split(/[\\/]/).findLast(Boolean) ?? path, path, list: listed && (async () => listed) };
}

async function givenEntry(entry: FileSystemEntry, path?: string): Promise<Given> {
  const { name } = entry;
  if (entry.isFile) {
    const file = await new Promise<File>((done, fail) => (entry as FileSystemFileEntry).file(done, fail));
    return { name, path, file, modifiedAt: file.lastModified };
  }
  async function list(): Promise<Given[]> {
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const children: FileSystemEntry[] = [];
    // It answers a hundred at a time.
    for (let known = -1; known < children.length; ) {
      known = children.length;
      children.push(...(await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail))));
    }
    // One that has gone since, or is a broken link, is still named, so that opening it can fail by itself.
    const givenChild = (child: FileSystemEntry) =>
      givenEntry(child, path && `${path}/${child.name}`).catch(() => ({ name: child.name }));
    return Promise.all(children.map(givenChild));
  }
  return { name, path, list };
}

/**
 * Offers each item to the features' openers, in the features' order and the fallback last. Each opener then gets all of
 * its items at once, the fallback first, so that logs are open before what belongs to them. One failure stops no other.
 */
export async function openGiven(items: Given[], beside: boolean): Promise<void> {
  const openers = features.flatMap((feature) => feature.openers ?? []);
  const [fallbacks, others] = [true, false].map((is) => openers.filter(({ claims }) => !claims === is));
  const shares = new Map<Opener, Given[]>([...fallbacks, ...others].map((opener) => [opener, []]));
  for (const item of items) {
    const claimed = await Promise.all(others.map(({ claims }) => claims?.(item, beside)));
    shares.get(others[claimed.indexOf(true)] ?? fallbacks[0])?.push(item);
  }
  const failures: string[] = [];
  for (const [opener, share] of shares) {
    if (share.length > 0) await opener.open(share, beside).catch((error) => failures.push(messageOf(error)));
  }
  if (failures.length > 0) throw new Error(failures.join("\n"));
}

/** Past any opener that would claim them. */
export const openAsLogs = async (items: Given[], beside: boolean): Promise<void> =>
  features
    .flatMap((feature) => feature.openers ?? [])
    .find(({ claims }) => !claims)
    ?.open(items, beside);

/** So that a whole disk, dropped by mistake, is not searched. */
const MOST_FOLDERS = 200;

/** The logs' files in a folder and below it, one list for each folder. */
export async function filesBelow(folder: Given): Promise<Given[][]> {
  const folders = [folder];
  const files: Given[][] = [];
  for (let next = 0; next < Math.min(folders.length, MOST_FOLDERS); next++) {
    const listed = await folders[next].list?.().catch((error) => {
      toast(`Cannot look into ${folders[next].name}: ${messageOf(error)}`, "warning");
    });
    // A Mac leaves a hidden twin of each file on a USB stick.
    const shown = (listed ?? []).filter(({ name }) => !name.startsWith("."));
    const isLog = await request("areLogNames", { names: shown.map(({ name }) => name) });
    folders.push(...shown.filter(({ list }) => list));
    files.push(shown.filter(({ list }, index) => !list && isLog[index]));
  }
  if (folders.length > MOST_FOLDERS) toast(`Only ${MOST_FOLDERS} folders of ${folder.name} were searched.`, "warning");
  return files;
}

export const openPaths = async (paths: string[], beside: boolean): Promise<void> =>
  openGiven(await Promise.all(paths.map(givenPath)), beside);

/** Anywhere on the page. With Shift, logs are added to the open ones. */
export function listenForDrops(): void {
  // Before the panels, which would take the event for a tab's.
  const take = (type: "dragenter" | "dragover" | "drop", then?: (event: DragEvent) => void) =>
    addEventListener(
      type,
      (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        then?.(event);
      },
      { capture: true },
    );
  take("dragenter");
  take("dragover");
  take("drop", ({ dataTransfer, shiftKey }) => {
    // At once: the items are gone when this event ends.
    const dropped = [...(dataTransfer?.items ?? [])].flatMap((item) => {
      const [file, entry] = [item.getAsFile(), item.webkitGetAsEntry()];
      if (!file) return [];
      return entry?.isDirectory ? givenEntry(entry, givenFile(file).path) : Promise.resolve(givenFile(file));
    });
    closeDialog();
    void attempt(async () => openGiven(await Promise.all(dropped), shiftKey));
  });
}
