import { z } from "zod";
import { dataPath } from "../../platform/data-folder.ts";
import { DecodingChoices, decodingShape, withChoice } from "../decoding/choices.ts";
import { inspectPath } from "../decoding/inspect.ts";
import { preview } from "../decoding/preview.ts";
import { type RouteFile, sourceParams } from "../route.ts";

const channel = z.string();
const timeUs = z.number().optional();

const routes: RouteFile = ({ sources }) => {
  const choices = new DecodingChoices(sources.settings);
  sources.settings = choices.settings();
  return {
    inspect: {
      params: sourceParams.extend({ path: z.string(), timeUs }),
      forViewers: true,
      handle: (params) => inspectPath(sources.get(params.source).recording, params.path, params.timeUs),
    },
    decoding: {
      params: z.object({ channel }),
      handle: (params) => ({
        decoding: choices.of(params.channel),
        pluginFolder: dataPath("plugins"),
        problems: [...sources.settings.problems],
      }),
    },
    previewDecoding: {
      params: sourceParams.extend({ channel, timeUs, decoding: decodingShape }),
      handle(params) {
        const settings = withChoice(choices.settings(params.channel), params);
        return preview(sources.get(params.source).recording, settings, params.channel, params.timeUs);
      },
    },
    setDecoding: {
      params: z.object({ channel, decoding: decodingShape.optional() }),
      handle(params) {
        choices.set(params.channel, params.decoding);
        sources.settings = choices.settings();
        return null;
      },
    },
  };
};

export default routes;
