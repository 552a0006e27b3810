import { signal } from "@preact/signals";
import type { LogVideo } from "../../../src/server/protocol/video.ts";
import {
  activeSourceId,
  chooseFiles,
  copyText,
  type Given,
  givenFile,
  onEngineEvent,
  request,
  serveFile,
  showPanel,
  toast,
} from "../../api.ts";
import { conversionCommand, HOW_TO_CONVERT } from "./conversion.ts";

const PLAYABLE = [".mp4", ".m4v", ".mov", ".mkv", ".webm"];

/** Rises when any log's video or alignment changes, in any window. */
export const videosRevision = signal(0);
onEngineEvent("videos", () => videosRevision.value++);
/** Rises when a file is chosen, so that one which failed is tried again. */
export const choices = signal(0);

export async function setVideo(source: number, video: LogVideo | null): Promise<void> {
  await request("setVideo", { source, video });
}

/** Gives a log another video, or none. An alignment took work, so one that is lost can be had back. */
export async function replaceVideo(source: number, video: LogVideo | null): Promise<void> {
  const old = await request("video", { source });
  await setVideo(source, video);
  if (old?.startUs === undefined || old.isGone || old.file.id === video?.file.id) return;
  toast(`${old.file.name} is no longer this log's video.`, "info", [
    { label: "Undo", run: () => setVideo(source, old) },
  ]);
}

export async function openVideo(item: Given): Promise<void> {
  const source = activeSourceId.value;
  if (source === undefined) throw new Error(`Open a log or connect to a robot first, and then ${item.name}.`);
  if (!PLAYABLE.some((extension) => item.name.toLowerCase().endsWith(extension))) {
    const command = conversionCommand(item.name);
    const copy = { label: "Copy the command", run: () => copyText(command) };
    return toast(`${item.name} cannot be played. ${HOW_TO_CONVERT} ${command}`, "error", [copy]);
  }
  if (!item.path && (item.file?.size ?? 0) > 100e6) toast(`Copying ${item.name}…`);
  await replaceVideo(source, { file: await serveFile(item) });
  choices.value++;
  showPanel("video");
}

export async function chooseVideo(): Promise<void> {
  const [file] = await chooseFiles(["video/*", ...PLAYABLE].join());
  if (file) await openVideo(givenFile(file));
}
