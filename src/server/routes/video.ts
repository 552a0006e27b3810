import { z } from "zod";
import { LogVideos, logVideoSchema } from "../log-videos.ts";
import { type RouteFile, sourceParams } from "../route.ts";
import { servedFilesOf } from "../served-files.ts";

const routes: RouteFile = (engine) => {
  const videos = new LogVideos((id) => servedFilesOf(engine).find(id)?.path);
  return {
    video: { params: sourceParams, handle: ({ source }) => videos.get(engine.sources.get(source)) },
    setVideo: {
      params: sourceParams.extend({ video: logVideoSchema.extend({ log: z.string().optional() }).nullable() }),
      handle({ source, video }) {
        videos.set(engine.sources.get(source), video);
        engine.broadcast("host", "videos", null);
        return null;
      },
    },
  };
};

export default routes;
