import { z } from "zod";
import { findAssets } from "../advantagescope-assets.ts";
import type { RouteFile } from "../route.ts";
import { servedFilesOf } from "../served-files.ts";

const routes: RouteFile = (engine) => ({
  chooseFile: {
    params: z.object({ path: z.string() }),
    handle: ({ path }) => servedFilesOf(engine).choose(path),
  },
  assets: {
    params: z.null(),
    handle: () => findAssets((path) => servedFilesOf(engine).offer(path)),
  },
});

export default routes;
