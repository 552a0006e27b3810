import { resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import type { JoinedLog, JoinRequest } from "../season/open-logs.ts";
import { collect, parseNumber } from "./command.ts";

export interface JoinOptions {
  with?: string[];
  offset?: { file?: string; seconds: number }[];
}

function parseOffset(text: string): { file?: string; seconds: number } {
  const at = text.lastIndexOf("=");
  if (at === 0) throw new InvalidArgumentError("It must be SECONDS or FILE=SECONDS.");
  return { file: at < 0 ? undefined : text.slice(0, at), seconds: parseNumber(text.slice(at + 1)) };
}

const isFor = (path: string, { file }: { file?: string }): boolean =>
  file === undefined || resolve(file) === resolve(path);

/** The options of every command that reads a log. */
export const withJoinOptions = (command: Command): Command =>
  command
    .optionsGroup("Joining logs (each repeats):")
    .option("--with <file>", "join another log of the same session, on the first log's clock", collect())
    .option(
      "--offset <[file=]seconds>",
      "add this to a joined log's times, instead of aligning it",
      collect(parseOffset),
    )
    .hook("preAction", (self) => {
      const { with: paths = [], offset = [] } = self.opts<JoinOptions>();
      if (offset.some((one) => paths.filter((path) => isFor(path, one)).length !== 1))
        self.error("error: an --offset is for one log of --with; with several, write --offset FILE=SECONDS");
      if (paths.length > 0 && self.args.length !== 1) self.error("error: --with joins logs to one log");
    });

export const joinRequestsOf = ({ with: paths = [], offset = [] }: JoinOptions): JoinRequest[] =>
  paths.map((path) => {
    const given = offset.findLast((one) => isFor(path, one));
    return { path, offsetUs: given && Math.round(given.seconds * 1e6) };
  });

export const describeJoin = ({ path, offsetUs, how }: JoinedLog): string =>
  `note: ${path} was joined at an offset of ${offsetUs / 1e6} s, ${how}`;
