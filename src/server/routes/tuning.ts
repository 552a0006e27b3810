import { z } from "zod";
import type { LiveSource } from "../../live/live-source.ts";
import { TOPIC_PREFIX } from "../../live/recording-start.ts";
import type {} from "../protocol/tuning.ts";
import { type RouteFile, sourceParams } from "../route.ts";
import { lockTuning, mayTune, unlockTuning } from "../tuning-lock.ts";

const routes: RouteFile = ({ sources }) => {
  const robotOf = (id: number): LiveSource => {
    const { live } = sources.get(id);
    if (!live) throw new Error("That source is a log, not a robot");
    return live;
  };

  return {
    setTuning: {
      params: sourceParams.extend({ unlocked: z.boolean() }),
      handle({ source, unlocked }, client) {
        (unlocked ? unlockTuning : lockTuning)(robotOf(source), client);
        return null;
      },
    },
    tune: {
      params: sourceParams.extend({ channel: z.string().startsWith(TOPIC_PREFIX), text: z.string().max(65_536) }),
      handle({ source, channel, text }, client) {
        const live = robotOf(source);
        if (!mayTune(live, client)) throw new Error("Tuning is locked");
        return live.tune(channel.slice(TOPIC_PREFIX.length), text);
      },
    },
  };
};

export default routes;
