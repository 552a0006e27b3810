import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname } from "node:path";
import { z } from "zod";
import { isLogName } from "../../formats/registry.ts";
import { packageVersion } from "../../platform/package-files.ts";
import { decodeTextFile, readTextFile } from "../../platform/text-file.ts";
import { listFolder, unquoted } from "../folders.ts";
import { type RouteFile, sourceParams } from "../route.ts";

const routes: RouteFile = (engine) => {
  const { sources } = engine;
  const lastFolder = (): string => {
    const log = sources.recents.list().find(({ kind, location }) => kind === "log" && existsSync(dirname(location)));
    return log ? dirname(log.location) : homedir();
  };
  return {
    hello: {
      params: z.null(),
      forViewers: true,
      handle: (_, { role }) => ({
        version: packageVersion(),
        role,
        sources: engine.statuses(role),
        plot: engine.plot,
      }),
    },
    open: {
      params: z.union([
        z.object({ kind: z.enum(["log", "robot"]), location: z.string() }),
        z.object({ kind: z.literal("demo") }),
      ]),
      async handle(params) {
        if (params.kind === "demo") return { source: (await sources.openDemo()).id };
        const location = unquoted(params.location);
        return { source: (params.kind === "log" ? sources.openLog(location) : sources.openRobot(location)).id };
      },
    },
    close: { params: sourceParams, handle: ({ source }) => sources.close(source).then(() => null) },
    recents: { params: z.null(), handle: () => sources.recents.list() },
    browse: {
      params: z.object({ folder: z.string().optional() }),
      handle: ({ folder }) => listFolder(folder || lastFolder()),
    },
    lastLogFolder: { params: z.null(), handle: lastFolder },
    areLogNames: { params: z.object({ names: z.array(z.string()) }), handle: ({ names }) => names.map(isLogName) },
    textOfFile: {
      params: z.object({ bytes: z.instanceof(Uint8Array) }),
      forViewers: true,
      handle: ({ bytes }) => decodeTextFile(bytes),
    },
    textOfJsonFile: {
      params: z.object({ path: z.string().regex(/\.json$/i) }),
      handle: ({ path }) => readTextFile(path, 8 << 20),
    },
  };
};

export default routes;
