import { join, resolve } from "node:path";
import envPaths from "env-paths";

/** A place in the user's data folder: recordings, settings, plug-ins. */
export function dataPath(...parts: string[]): string {
  const home = process.env.PITSCOPE_HOME;
  return join(home ? resolve(home) : envPaths("Pitscope", { suffix: "" }).data, ...parts);
}
