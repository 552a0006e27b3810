import { z } from "zod";
import { findAssets } from "../advantagescope-assets.ts";
import type { RouteFile } from "../route.ts";
import { servedFilesOf } from "../served-files.ts";

const routes: RouteFile = (engine) => {
  const files = servedFilesOf(engine);
  return {
    chooseFile: { params: z.object({ path: z.string() }), handle: ({ path }) => files.choose(path) },
    assets: { params: z.null(), handle: () => findAssets((path) => files.offer(path)) },
  };
};

export default routes;
