import { z } from "zod";
import { budgetShape, RecordingShelf } from "../../live/recording-shelf.ts";
import type { RouteFile } from "../route.ts";

const TIDY_MS = 30_000;

const routes: RouteFile = (engine) => {
  const shelf = new RecordingShelf((path) => {
    const open = engine.sources.all;
    if (open.some(({ live }) => live?.file === path)) return "writing";
    return open.some(({ location }) => location === path) ? "reading" : undefined;
  });
  const timer = setInterval(() => void shelf.keepWithinBudget(), TIDY_MS).unref();
  engine.onClose(() => clearInterval(timer));
  return {
    recordings: { params: z.null(), handle: () => shelf.report() },
    setRecordingBudget: {
      params: budgetShape,
      handle(budget) {
        shelf.setBudget(budget);
        return shelf.keepWithinBudget().then(() => null);
      },
    },
    deleteRecording: {
      params: z.object({ name: z.string() }),
      handle: ({ name }) => shelf.delete(name).then(() => null),
    },
  };
};

export default routes;
