// The page's workspace and preferences, in the user's data folder. The page owns their formats and versions.
import { z } from "zod";
import { dataPath } from "../../platform/data-folder.ts";
import { fileProblem } from "../../platform/file-errors.ts";
import { StoredJson } from "../../platform/stored-json.ts";
import type {} from "../protocol/workbench.ts";
import type { RouteFile } from "../route.ts";

const nameParams = z.object({ name: z.enum(["workspace", "demo-workspace", "earlier-workspaces", "preferences"]) });

const fileOf = (name: string, parse = (json: unknown) => json) => new StoredJson(dataPath(`${name}.json`), parse);

function refuse(): never {
  throw new Error("the page cannot use it");
}

const routes: RouteFile = () => ({
  loadStored: {
    params: nameParams,
    forViewers: true,
    handle({ name }, { role }) {
      const file = fileOf(name);
      const json = file.load();
      if (file.problem && role === "host") throw new Error(`${file.problem}.`);
      return json === undefined ? null : JSON.stringify(json);
    },
  },
  store: {
    params: nameParams.extend({
      text: z.string().max(8 << 20),
      keepOld: z.boolean().optional(),
      over: z.string().nullish(),
    }),
    handle({ name, text, keepOld, over }) {
      if (over !== undefined && !keepOld) {
        const present = JSON.stringify(fileOf(name).load());
        if (present !== undefined && present !== JSON.stringify(JSON.parse(over ?? "null"))) return present;
      }
      const file = fileOf(name, refuse);
      if (keepOld) file.load();
      try {
        file.save(JSON.parse(text));
      } catch (error) {
        throw new Error(`Cannot write ${dataPath(`${name}.json`)}: ${fileProblem(error)}.`);
      }
      return null;
    },
  },
});

export default routes;
