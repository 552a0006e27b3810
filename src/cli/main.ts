#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { messageOf } from "../decoders/errors.ts";
import { packageVersion } from "../platform/package-files.ts";
import type { CommandFile } from "./command.ts";
import { warn } from "./output.ts";

const commandFiles = import.meta.glob<CommandFile>("./commands/*.ts", { eager: true, import: "default" });

// A reader such as `head` may stop early; that is not our failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") warn(`pitscope: ${error.message}`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
});

const program = new Command("pitscope")
  .version(packageVersion())
  .enablePositionalOptions()
  .showHelpAfterError("(add --help for usage and examples)")
  .exitOverride();
for (const register of Object.values(commandFiles)) register(program);

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    warn(`pitscope: ${messageOf(error)}`);
    process.exitCode = 1;
  }
});
