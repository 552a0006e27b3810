import { Video } from "lucide-preact";
import { definePanel, type Feature, hasSource, isHost, lazy } from "../../api.ts";
import { type VideoState, videoSchema } from "./state.ts";

/** With those that no browser plays, so that they get advice instead of being taken for logs. */
const VIDEO_NAMES = /\.(mp4|m4v|mov|mkv|webm|avi|wmv|flv|mpe?g|mts|m2ts|3gp)$/i;

const choosing = () => import("./choosing.ts");

export default {
  order: 27,
  panels: [
    definePanel<VideoState>({
      type: "video",
      title: "Video",
      icon: Video,
      restore: videoSchema.parse,
      component: lazy(async () => (await import("./video-panel.tsx")).VideoPanel),
    }),
  ],
  commands: [
    {
      id: "open-video",
      title: "Open a video of this log…",
      icon: Video,
      available: () => hasSource.value && isHost.value,
      run: async () => (await choosing()).chooseVideo(),
    },
  ],
  openers: [
    {
      claims: ({ name, list }) => !list && VIDEO_NAMES.test(name),
      open: async (items) => (await choosing()).openVideo(items[items.length - 1]),
    },
  ],
} satisfies Feature;
