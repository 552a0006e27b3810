import { z } from "zod";
import { AutomaticFetch } from "../automatic-fetch.ts";
import { FetchJob, settingsShape } from "../fetch-job.ts";
import type { RouteFile } from "../route.ts";

const CONSIDER_MS = 250;

const routes: RouteFile = (engine) => {
  const { sources } = engine;
  const job = new FetchJob();
  const automatic = new AutomaticFetch(job);
  const robots = () => sources.all.filter(({ kind }) => kind === "robot");
  const timer = setInterval(() => automatic.consider(robots().flatMap(({ live }) => live?.status ?? [])), CONSIDER_MS);
  timer.unref();
  engine.onClose(() => {
    clearInterval(timer);
    job.stop();
  });
  return {
    fetchState: {
      params: z.null(),
      handle() {
        const { state } = job;
        // The port in a robot's address is that of NetworkTables.
        const address = state.settings.address || (robots()[0]?.location.replace(/^([^:]+):\d+$/, "$1") ?? "");
        return { ...state, settings: { ...state.settings, address } };
      },
    },
    setFetchSettings: {
      params: settingsShape,
      handle(settings) {
        job.settings = settings;
        return null;
      },
    },
    startFetch: {
      params: z.object({
        listOnly: z.boolean(),
        login: z.object({ user: z.string(), password: z.string() }).optional(),
      }),
      handle(params) {
        void job.start({ ...params, address: job.settings.address });
        return null;
      },
    },
    stopFetch: {
      params: z.null(),
      handle() {
        job.stop();
        return null;
      },
    },
  };
};

export default routes;
