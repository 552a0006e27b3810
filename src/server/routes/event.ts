import { basename } from "node:path";
import { z } from "zod";
import { eventReport, matchReport } from "../../season/report/report.ts";
import type {} from "../protocol/event.ts";
import type { RouteFile } from "../route.ts";
import { copiesOf } from "../upload.ts";

const routes: RouteFile = (engine) => {
  const { event, sources, team } = engine;
  event.on("read", (location) =>
    sources.recents.add({ kind: "log", location, name: basename(location) || location, isFolder: true }),
  );
  event.on("change", () => engine.broadcast("host", "event", event.state));
  return {
    openEvent: {
      params: z.union([
        z.object({ folders: z.array(z.string()).min(1).max(100) }),
        z.object({ copy: z.string(), name: z.string() }),
      ]),
      async handle(params) {
        if ("folders" in params) await event.open(params.folders);
        else await event.open([copiesOf(engine, params.copy)], params.name);
        return event.state;
      },
    },
    closeEvent: {
      params: z.null(),
      handle() {
        event.close();
        return null;
      },
    },
    event: { params: z.null(), handle: () => event.state },
    report: {
      params: z.object({ source: z.number().optional() }),
      async handle({ source: id }) {
        if (id === undefined) return eventReport(event.table, team.said);
        const source = sources.get(id);
        await source.indexed;
        return source.using((recording) => matchReport(recording, source.name, source.joined, team.said));
      },
    },
  };
};

export default routes;
