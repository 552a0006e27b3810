import { type CommandFile, examples } from "../command.ts";
import { withDecodeOptions } from "../decode-options.ts";
import type { ServeOptions } from "../serving.ts";

async function openApp(sources: string[], options: ServeOptions): Promise<void> {
  await (await import("../desktop.ts")).openApp(sources, options);
}

const register: CommandFile = (program) => {
  program
    .description("Telemetry for FRC robots. Without a command, opens the app.")
    .argument("[source...]", "logs, team numbers or host[:port]")
    .helpCommand(true)
    .addHelpText(
      "after",
      examples(
        "pitscope match.wpilog      open a log",
        "pitscope 254               connect to team 254's robot",
        "pitscope sim               connect to a simulator on this computer",
        "pitscope demo              try it without a robot",
        "pitscope stats --help      one command's options and examples",
      ),
    );
  withDecodeOptions(program).action(openApp);

  const demo = program
    .command("demo")
    .description("open the app on the built-in simulated robot")
    .addHelpText("after", examples("pitscope demo"));
  withDecodeOptions(demo).action((options: ServeOptions) => openApp([], { ...options, demo: true }));
};

export default register;
