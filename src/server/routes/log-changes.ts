// What the user can change about an open source.
import { z } from "zod";
import { type RouteFile, sourceParams } from "../route.ts";

const routes: RouteFile = ({ sources }) => ({
  readAgain: {
    params: sourceParams,
    handle({ source }) {
      sources.get(source).readAgain();
      return null;
    },
  },
  setOffset: {
    params: sourceParams.extend({ offsetUs: z.int() }),
    handle({ source, offsetUs }) {
      sources.get(source).offsetUs = offsetUs;
      sources.emit("change");
      return null;
    },
  },
});

export default routes;
