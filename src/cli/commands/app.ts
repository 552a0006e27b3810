import { existsSync } from "node:fs";
import type { Command } from "commander";
import { nearest } from "../../analysis/suggest.ts";
import { isThisComputer } from "../../networktables/addresses.ts";
import { type CommandFile, examples } from "../command.ts";
import { withDecodeOptions } from "../decode-options.ts";
import type { ServeOptions } from "../serving.ts";

async function openApp(sources: string[], options: ServeOptions): Promise<void> {
  await (await import("../desktop.ts")).openApp(sources, options);
}

/** A mere word could be a host, but is far more often a mistyped command, which a script must not sit waiting on. */
function refuseUnknownCommand(program: Command): void {
  const [word = ""] = program.args;
  if (!/^[a-z_-]+$/i.test(word) || isThisComputer(word) || existsSync(word)) return;
  const names = program.commands.map((command) => command.name());
  const [meant] = nearest(word, names, 1);
  program.error(`error: ${word} is no command or file; did you mean ${meant}? A robot of that name is ${word}:5810`);
}

const register: CommandFile = (program) => {
  program
    .description("Telemetry for FRC robots. Without a command, opens the app.")
    .argument("[source...]", "logs, folders of them, team numbers or host[:port]")
    .helpCommand(true)
    .addHelpText(
      "after",
      examples(
        "pitscope match.wpilog      open a log",
        "pitscope logs              list a folder's matches",
        "pitscope 254               connect to team 254's robot",
        "pitscope sim               connect to a simulator on this computer",
        "pitscope demo              try it without a robot",
        "pitscope stats --help      one command's options and examples",
      ),
    );
  withDecodeOptions(program).action((sources: string[], options: ServeOptions) => {
    refuseUnknownCommand(program);
    return openApp(sources, options);
  });

  const demo = program
    .command("demo")
    .description("open the app on the built-in simulated robot")
    .addHelpText("after", examples("pitscope demo"));
  withDecodeOptions(demo).action((options: ServeOptions) => openApp([], { ...options, demo: true }));
};

export default register;
