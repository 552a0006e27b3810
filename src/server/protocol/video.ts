import type { ChosenFile } from "./files.ts";

export interface LogVideo {
  file: ChosenFile;
  /** The log's time at the video's time 0. Absent until the user has aligned them. */
  startUs?: number;
  /** The path of the log that has it, among joined ones. By default, the one whose video is shown. */
  log?: string;
}

declare module "./index.ts" {
  interface Requests {
    /** The video that goes with a log or one joined to it, whatever that is called now and wherever it lies. */
    video(params: { source: number }): (LogVideo & { isGone: boolean }) | null;
    /** Null forgets it. Without `startUs`, the same video keeps its alignment, even if it has moved. */
    setVideo(params: { source: number; video: LogVideo | null }): null;
  }
  interface Events {
    /** Some log's video or alignment has changed. */
    videos: null;
  }
}
