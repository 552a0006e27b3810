import { z } from "zod";
import type { LiveSource } from "../../live/live-source.ts";
import { TOPIC_PREFIX } from "../../live/recording-start.ts";
import { OnScreen, topicChannelsOf } from "../on-screen.ts";
import { type Client, pathsParams, type RouteFile, sourceParams } from "../route.ts";
import type { Source } from "../source.ts";

interface Robot {
  live: LiveSource;
  onScreen: OnScreen;
  /** The windows in which tuning was unlocked. A new window starts locked. */
  tuners: WeakSet<Client>;
}

const routes: RouteFile = ({ sources }) => {
  const robots = new WeakMap<Source, Robot>();
  sources.on("opened", (source) => {
    const { live } = source;
    if (!live) return;
    const robot: Robot = { live, onScreen: new OnScreen(source), tuners: new WeakSet() };
    robots.set(source, robot);
    live.on("status", () => {
      if (live.status.onField) robot.tuners = new WeakSet();
    });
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
        const { live, tuners } = robotOf(source);
        const { mode, modeIsAutomatic, onField, meter } = live.status;
        const isHost = client.role === "host";
        const diskProblem = isHost ? live.status.diskProblem : undefined;
        const file = isHost && sources.get(source).kind === "robot" ? live.file : "";
        return { mode, modeIsAutomatic, onField, meter, file, diskProblem, tuningIsUnlocked: tuners.has(client) };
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
        const { link } = recording.log;
        const channels = link.isPartial ? await topicChannelsOf(recording, paths) : [];
        return channels.map((path) => ({ path, spans: link.unasked(path) })).filter(({ spans }) => spans.length > 0);
      },
    },
    setTuning: {
      params: sourceParams.extend({ unlocked: z.boolean() }),
      handle({ source, unlocked }, client) {
        const { live, tuners } = robotOf(source);
        if (unlocked && live.status.onField) throw new Error("Tuning is locked on a competition field");
        if (unlocked) tuners.add(client);
        else tuners.delete(client);
        return null;
      },
    },
    tune: {
      params: sourceParams.extend({ channel: z.string().startsWith(TOPIC_PREFIX), text: z.string().max(65_536) }),
      async handle({ source, channel, text }, client) {
        const { live, tuners } = robotOf(source);
        if (!tuners.has(client)) throw new Error("Tuning is locked");
        return { held: await live.tune(channel.slice(TOPIC_PREFIX.length), text) };
      },
    },
  };
};

export default routes;
