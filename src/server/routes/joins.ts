import { basename, resolve } from "node:path";
import { z } from "zod";
import { keepOwlet } from "../../formats/hoot/owlet.ts";
import { filesOfLog } from "../../formats/log-files.ts";
import { Unsettled } from "../../formats/unsettled.ts";
import { type Companion, findCompanions } from "../../season/companions.ts";
import { UnalignedError } from "../../season/join-logs.ts";
import { JoinError } from "../../season/open-logs.ts";
import { unquoted } from "../folders.ts";
import type {} from "../protocol/joins.ts";
import { joinRequest } from "../recents.ts";
import { type RouteFile, sourceParams } from "../route.ts";
import type { Source } from "../source.ts";

const MOST_JOINED = 64;
const answer = z.string().max(4000);

const routes: RouteFile = ({ sources }) => {
  const found = new WeakMap<Source, Promise<Companion[]>>();
  return {
    setJoins: {
      params: sourceParams.extend({
        logs: z.array(joinRequest.extend({ answers: z.record(z.string(), answer).optional() })).max(MOST_JOINED),
        program: answer.optional(),
        adds: z.object({ inPlaceOf: z.array(z.string()).optional() }).optional(),
      }),
      async handle({ source, logs, adds, program }) {
        if (program !== undefined) keepOwlet(unquoted(program));
        try {
          await sources.join(
            source,
            logs.map((log) => ({ ...log, path: resolve(log.path) })),
            adds,
          );
          return null;
        } catch (error) {
          if (!(error instanceof JoinError)) throw error;
          const { message: why, cause } = error;
          const path = logs.find((log) => resolve(log.path) === error.path)?.path ?? error.path;
          if (cause instanceof Unsettled) return { path, why, question: { ...cause.question, reason: cause.reason } };
          if (error instanceof UnalignedError) return { path, why };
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
