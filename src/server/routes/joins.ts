import { basename, resolve } from "node:path";
import { z } from "zod";
import { filesOfLog } from "../../formats/log-files.ts";
import { type Companion, findCompanions } from "../../season/companions.ts";
import { UnalignedError } from "../../season/join-logs.ts";
import type {} from "../protocol/joins.ts";
import { joinRequest } from "../recents.ts";
import { type RouteFile, sourceParams } from "../route.ts";
import type { Source } from "../source.ts";

const MOST_JOINED = 64;

const routes: RouteFile = ({ sources }) => {
  const found = new WeakMap<Source, Promise<Companion[]>>();
  return {
    setJoins: {
      params: sourceParams.extend({
        logs: z.array(joinRequest).max(MOST_JOINED),
        adds: z.object({ inPlaceOf: z.array(z.string()).optional() }).optional(),
      }),
      async handle({ source, logs, adds }) {
        try {
          await sources.join(
            source,
            logs.map((log) => ({ ...log, path: resolve(log.path) })),
            adds,
          );
          return null;
        } catch (error) {
          if (error instanceof UnalignedError)
            return {
              path: logs.find(({ path }) => resolve(path) === error.path)?.path ?? error.path,
              why: error.message,
            };
          throw error;
        }
      },
    },
    companions: {
      params: sourceParams,
      async handle(params) {
        const source = sources.get(params.source);
        if (source.kind !== "log") return [];
        const search = found.get(source) ?? source.indexed.then(() => source.using(findCompanions));
        found.set(source, search);
        const companions = await search;
        const joined = new Set(source.joined.flatMap(({ path }) => filesOfLog(path)));
        return companions.filter(({ path }) => !joined.has(path)).map((one) => ({ ...one, name: basename(one.path) }));
      },
    },
  };
};

export default routes;
