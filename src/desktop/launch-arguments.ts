import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { LAUNCH_FLAG, type Launch } from "./engine-messages.ts";

function sourceOf(argument: string): string {
  // A Linux desktop may name a double-clicked file by its URL.
  if (argument.startsWith("file:///")) return fileURLToPath(argument);
  return existsSync(argument) ? resolve(argument) : argument;
}

/** The command passes all in one flag; the system passes a log as it is. A bare Electron is first given our folder. */
export function launchOf(argv: string[], isBareElectron: boolean): Launch {
  const flag = argv.find((argument) => argument.startsWith(LAUNCH_FLAG));
  if (flag) return JSON.parse(decodeURIComponent(flag.slice(LAUNCH_FLAG.length)));
  const given = argv.filter((argument) => !argument.startsWith("-")).slice(isBareElectron ? 2 : 1);
  return { sources: given.filter((source) => source !== "demo").map(sourceOf), demo: given.includes("demo") };
}
