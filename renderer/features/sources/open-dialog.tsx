import { ArrowUp, FileChartLine, Folder, Upload } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import {
  attempt,
  Button,
  chooseFiles,
  closeDialog,
  Dialog,
  formatBytes,
  formatDate,
  givenFile,
  IconButton,
  Notice,
  openDialog,
  openGiven,
  openPaths,
  request,
  useRequest,
} from "../../api.ts";
import { joinToActive } from "./joins.tsx";

const TITLES = {
  open: "Open a log",
  folder: "Open a folder of matches",
  compare: "Add a log to compare",
  join: "Add to this log",
};
type Purpose = keyof typeof TITLES;

const take = (paths: string[], purpose: Purpose): Promise<void> =>
  purpose === "join" ? joinToActive(paths) : openPaths(paths, purpose === "compare");

/** Windows' own dialog picks files or folders, but not both. */
export async function askForFolder(): Promise<void> {
  const desktop = window.pitscopeDesktop;
  if (!desktop) return openDialog(<OpenDialog purpose="folder" />);
  await take(await desktop.chooseLogs(await request("lastLogFolder", null), true), "folder");
}

let lastFolder: string | undefined;

export async function askForLogs(purpose: Purpose): Promise<void> {
  const desktop = window.pitscopeDesktop;
  if (!desktop) return openDialog(<OpenDialog purpose={purpose} />);
  await take(await desktop.chooseLogs(await request("lastLogFolder", null)), purpose);
}

function OpenDialog({ purpose }: { purpose: Purpose }) {
  const [folder, setFolder] = useState(lastFolder);
  const [typed, setTyped] = useState("");
  const answer = useRequest("browse", { folder });
  const [listing, setListing] = useState(answer.result);
  useEffect(() => {
    if (!answer.result) return;
    setListing(answer.result);
    lastFolder = answer.result.folder;
  }, [answer.result]);

  async function openTyped() {
    // Windows puts quotes around a path that is copied from Explorer.
    const path = typed.trim().replace(/^"(.*)"$/, "$1");
    const asFolder = await request("browse", { folder: path }).catch(() => undefined);
    if (!asFolder || purpose === "folder") return take([path], purpose);
    setFolder(asFolder.folder);
    setTyped("");
    return false;
  }

  const openAndClose = (open: () => Promise<void>) =>
    attempt(() => {
      closeDialog();
      return open();
    });

  async function upload() {
    const files = await chooseFiles("", true);
    if (files.length > 0) await openAndClose(() => openGiven(files.map(givenFile), purpose === "compare"));
  }

  return (
    <Dialog
      wide
      title={TITLES[purpose]}
      submit="Open"
      submitDisabled={!typed.trim()}
      onSubmit={openTyped}
      actions={
        purpose !== "join" && (
          <>
            <Button icon={Upload} onClick={upload}>
              Choose a file…
            </Button>
            <Button
              icon={Folder}
              disabled={!listing}
              onClick={() => openAndClose(() => take([listing?.folder ?? ""], purpose))}
            >
              Open this folder
            </Button>
          </>
        )
      }
    >
      <input
        aria-label="Path of a log or folder"
        placeholder="Paste the path of a log or a folder, or pick one below"
        spellcheck={false}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      {answer.error && <Notice kind="error">{answer.error}</Notice>}
      <div class="browser">
        <ul class="list" aria-label="Places">
          {listing?.places.map(({ name, path }) => (
            <li key={name + path}>
              <button type="button" class="list-row" title={path} onClick={() => setFolder(path)}>
                <span class="ellipsis">{name}</span>
              </button>
            </li>
          ))}
        </ul>
        <div class="row">
          <IconButton
            icon={ArrowUp}
            label="Parent folder"
            disabled={!listing?.parent}
            onClick={() => setFolder(listing?.parent)}
          />
          <span class="ellipsis from-start muted">
            <bdi>{listing?.folder}</bdi>
          </span>
        </div>
        <ul class="list" aria-label="Folders and logs">
          {listing?.entries.map(({ name, path, isFolder, bytes, modifiedAt }) => (
            <li key={path}>
              <button
                type="button"
                class="list-row"
                onClick={() => (isFolder ? setFolder(path) : openAndClose(() => take([path], purpose)))}
              >
                {isFolder ? <Folder size={15} /> : <FileChartLine size={15} />}
                <span class="grow ellipsis">{name}</span>
                {!isFolder && <span class="muted number">{`${formatBytes(bytes)} · ${formatDate(modifiedAt)}`}</span>}
              </button>
            </li>
          ))}
          {listing?.entries.length === 0 && <li class="padded muted">No logs or folders here.</li>}
        </ul>
      </div>
    </Dialog>
  );
}
