import { closeSync, existsSync, openSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { InvalidArgumentError } from "commander";
import type { LiveSource } from "../../live/live-source.ts";
import { fileProblem } from "../../platform/file-errors.ts";
import { makeFolder } from "../../platform/folders.ts";
import { renameFile } from "../../platform/rename-file.ts";
import { type CommandFile, examples, interrupted, parseNumber } from "../command.ts";
import { warn } from "../output.ts";
import { parseAddress } from "../robot-argument.ts";

/** The longest delay that a timer can hold is 24.8 days. */
const MOST_SECONDS = 2_000_000;

const STATES = { connecting: "Connecting", connected: "Connected", lost: "Link lost" };

function parseSeconds(text: string): number {
  const seconds = parseNumber(text);
  if (seconds > 0 && seconds <= MOST_SECONDS) return seconds;
  throw new InvalidArgumentError(`It must be above 0 and at most ${MOST_SECONDS}.`);
}

/** Fails now if the file cannot be made. An earlier recording may be the only one of its match, so it is kept. */
function makeRoom(file: string): void {
  try {
    makeFolder(dirname(file));
    const earlier = statSync(file, { throwIfNoEntry: false });
    if (earlier?.isFile() && earlier.size > 0) {
      const asideName = (number: number): string => file.replace(/(\.wpilog)?$/i, `.old${number}$1`);
      let number = 1;
      while (existsSync(asideName(number))) number++;
      renameFile(file, asideName(number));
      warn(`${file} was there already, and is now ${asideName(number)}`);
    }
    closeSync(openSync(file, "a"));
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${fileProblem(error)}`);
  }
}

/** Each change of the link, and each warning, once. */
function narrate(source: LiveSource): void {
  const said = new Set<string>();
  let detail = "";
  const tell = (): void => {
    const { status } = source;
    if (status.detail !== detail) warn(`${STATES[status.state]}: ${status.detail}`);
    detail = status.detail;
    for (const warning of status.warnings) {
      if (!said.has(warning)) warn(`warning: ${warning}`);
      said.add(warning);
    }
  };
  source.on("status", tell);
  tell();
}

async function record(address: string, { out, seconds }: { out: string; seconds?: number }): Promise<void> {
  const stop = interrupted();
  const { LiveSource } = await import("../../live/live-source.ts");
  makeRoom(out);
  const source = new LiveSource({ address, file: out, alwaysEverything: true, fileOnly: true });
  narrate(source);
  const timer = seconds === undefined ? undefined : setTimeout(() => source.close(), seconds * 1000);
  await Promise.race([stop, source.ended]);
  clearTimeout(timer);
  await source.close();
  source.store.close();

  const { values, isIncomplete, diskProblem, host } = source.status;
  if (isIncomplete) throw new Error(`${out} lacks some of what was received${diskProblem ? `: ${diskProblem}` : ""}`);
  if (host === undefined) throw new Error(`${address} never answered, so ${out} holds no samples`);
  process.stdout.write(`Recorded ${values} values in ${out}\n`);
}

const register: CommandFile = (program) => {
  program
    .command("record")
    .description("record every sample of every topic into a .wpilog; waits for the robot, and reconnects")
    .argument("<address>", "a team number, host[:port], or sim for a simulator on this computer", parseAddress)
    .requiredOption("--out <file>", "the .wpilog to write; one that is there already is kept as NAME.old1.wpilog")
    .option("--seconds <number>", "stop after this long, waiting included; by default, at Ctrl-C", parseSeconds)
    .addHelpText(
      "after",
      examples("pitscope record 254 --out practice.wpilog", "pitscope record sim --out auto.wpilog --seconds 20"),
    )
    .action(record);
};

export default register;
