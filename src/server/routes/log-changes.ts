// What the user can change about an open source.
import { z } from "zod";
import { keepOwlet } from "../../formats/hoot/owlet.ts";
import { unquoted } from "../folders.ts";
import { type RouteFile, sourceParams } from "../route.ts";

const routes: RouteFile = ({ sources }) => ({
  readAgain: {
    params: sourceParams,
    handle({ source }) {
      sources.get(source).readAgain();
      return null;
    },
  },
  settle: {
    params: sourceParams.extend({ answer: z.string().max(4000) }),
    handle({ source: id, answer }) {
      const source = sources.all.find((one) => one.id === id);
      if (!source?.question) throw new Error("That log has been closed, or has no question left");
      const { question } = source;
      if ("program" in question) keepOwlet(unquoted(answer));
      source.settle("option" in question ? { [question.option]: answer.trim() } : {});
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
