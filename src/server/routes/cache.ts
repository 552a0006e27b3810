import { z } from "zod";
import { cacheBudget, cacheBytes, cacheFolder, setCacheBudget, trim } from "../../platform/cache-folder.ts";
import type { RouteFile } from "../route.ts";

const routes: RouteFile = () => {
  // A process that was killed may have left part of an entry.
  trim(cacheBudget());
  return {
    cache: {
      params: z.null(),
      handle: () => ({ folder: cacheFolder(), bytes: cacheBytes(), budgetBytes: cacheBudget() }),
    },
    setCacheBudget: {
      params: z.object({ bytes: z.number().nonnegative() }),
      handle({ bytes }) {
        setCacheBudget(bytes);
        return null;
      },
    },
    emptyCache: {
      params: z.null(),
      handle() {
        trim(0);
        return null;
      },
    },
  };
};

export default routes;
