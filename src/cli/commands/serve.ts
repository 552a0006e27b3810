import { type CommandFile, collect, examples, parsePort } from "../command.ts";
import { withDecodeOptions } from "../decode-options.ts";
import { withJoinOptions } from "../join-options.ts";
import { type ServeOptions, serve } from "../serving.ts";

const register: CommandFile = (program) => {
  const command = program
    .command("serve")
    .description("serve the page to a browser; the first line printed is its URL")
    .argument("[source...]", "logs, folders of them, team numbers or host[:port]")
    .option("--port <number>", "the port; 0 picks a free one", parsePort, 0)
    .option("--no-open", "do not start a browser")
    .option("--plot <path>", "plot a signal, a glob or a formula at once; repeats", collect())
    .option("--demo", "connect to the built-in simulated robot")
    .option("--share", "let others on the network watch; their links follow on stdout")
    .option("--share-address <ip[:port]>", "share on this one of the computer's addresses, not on all")
    .addHelpText(
      "after",
      examples(
        "pitscope serve match.wpilog --plot /Robot/Pose/translation/x",
        "pitscope serve 254 --port 8080 --no-open",
        "pitscope serve 254 --share",
      ),
    );
  withDecodeOptions(withJoinOptions(command)).action((sources: string[], options: ServeOptions) =>
    serve(sources, options),
  );
};

export default register;
