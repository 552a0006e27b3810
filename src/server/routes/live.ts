import { z } from "zod";
import type { LiveSource } from "../../live/live-source.ts";
import { OnScreen, topicChannelsOf } from "../on-screen.ts";
import { pathsParams, type RouteFile, sourceParams } from "../route.ts";
import type { Source } from "../source.ts";
import { mayTune } from "../tuning-lock.ts";

interface Robot {
  live: LiveSource;
  onScreen: OnScreen;
}

const routes: RouteFile = ({ sources }) => {
  const robots = new WeakMap<Source, Robot>();
  sources.on("opened", (source) => {
    const { live } = source;
    if (!live) return;
    robots.set(source, { live, onScreen: new OnScreen(source) });
  });
  const robotOf = (id: number): Robot => {
    const robot = robots.get(sources.get(id));
    if (!robot) throw new Error("That source is a log, not a robot");
    return robot;
  };

  return {
    link: {
      params: sourceParams,
      forViewers: true,
      handle({ source }, client) {
        const { live } = robotOf(source);
        const { mode, modeIsAutomatic, onField, meter } = live.status;
        const isHost = client.role === "host";
        const diskProblem = isHost ? live.status.diskProblem : undefined;
        const file = isHost && sources.get(source).kind === "robot" ? live.file : "";
        return { mode, modeIsAutomatic, onField, meter, file, diskProblem, tuningIsUnlocked: mayTune(live, client) };
      },
    },
    setLinkMode: {
      params: sourceParams.extend({ mode: z.enum(["everything", "on-screen"]) }),
      handle({ source, mode }) {
        robotOf(source).live.setMode(mode);
        return null;
      },
    },
    watch: {
      params: pathsParams,
      handle: ({ source, paths }, client) =>
        robotOf(source)
          .onScreen.set(client, paths)
          .then(() => null),
    },
    unasked: {
      params: pathsParams,
      forViewers: true,
      async handle({ source, paths }) {
        const { recording } = sources.get(source);
        const { link } = recording;
        const channels = link.connections.length > 0 ? await topicChannelsOf(recording, paths) : [];
        return channels
          .map((path) => ({ path, spans: link.unasked(path).map(({ fromUs, toUs }) => ({ fromUs, toUs })) }))
          .filter(({ spans }) => spans.length > 0);
      },
    },
  };
};

export default routes;
