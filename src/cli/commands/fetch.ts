import type { FetchedLog, FetchReport } from "../../fetch/fetch-logs.ts";
import { type CommandFile, collect, examples } from "../command.ts";
import { Progress, printJson, printTable, warn } from "../output.ts";
import { parseAddress } from "../robot-argument.ts";

interface Options {
  to: string;
  folder?: string[];
  user?: string;
  password?: string;
  list?: boolean;
  json?: boolean;
}

const STATES: Record<FetchedLog["state"], string> = {
  present: "already here",
  new: "new",
  partial: "partly here",
  copying: "partly here",
  copied: "copied",
  failed: "failed",
};

function print({ logs, copiedBytes }: FetchReport, { to, list, json }: Options): void {
  if (json) {
    printJson(
      logs.map(({ path, bytes, state, localName, error }) => ({
        path,
        bytes,
        state,
        file: localName ?? null,
        error: error ?? null,
      })),
    );
    return;
  }
  const rows = logs.map(({ name, localName = name, state, bytes }) => [
    name,
    STATES[state] + (localName === name ? "" : ` as ${localName}`),
    String(bytes),
  ]);
  printTable(["log", "state", "bytes"], rows, 2);
  const copied = logs.filter(({ state }) => state === "copied").length;
  if (!list) process.stdout.write(`\nCopied ${copied} of ${logs.length} logs (${copiedBytes} bytes) to ${to}\n`);
}

async function fetch(address: string, options: Options): Promise<void> {
  const { fetchLogs } = await import("../../fetch/fetch-logs.ts");
  const { to, folder: folders, user, password, list: listOnly } = options;
  const login = (user ?? password) === undefined ? undefined : { user: user ?? "lvuser", password: password ?? "" };
  const progress = new Progress("Copying");
  const onProgress = ({ logs, copiedBytes }: FetchReport): void => {
    const left = logs.reduce((sum, log) => sum + (log.state === "failed" ? 0 : log.bytes - log.localBytes), 0);
    if (copiedBytes > 0) progress.update(copiedBytes / (copiedBytes + left));
  };
  const report = await fetchLogs({ address, to, folders, login, listOnly, onProgress }).finally(() => progress.clear());
  print(report, options);
  for (const warning of report.warnings) warn(`warning: ${warning}`);
  const failed = report.logs.filter(({ state }) => state === "failed");
  if (failed.length > 0)
    throw new Error(failed.map(({ path, error }) => `Could not copy ${path}: ${error}`).join("\n"));
}

const register: CommandFile = (program) => {
  program
    .command("fetch")
    .description("copy new logs off the robot over SFTP; resumes, and never deletes")
    .argument("<address>", "a team number or host[:port], where the port is that of SSH", parseAddress)
    .requiredOption("--to <folder>", "where the copies go")
    .option("--folder <path>", "look in this folder on the robot, not in the usual ones; repeats", collect())
    .option("--user <name>", "log in as this user, not with the factory logins")
    .option("--password <text>", "that user's password")
    .option("--list", "only show what would be copied")
    .option("--json", "print JSON")
    .addHelpText(
      "after",
      examples(
        "pitscope fetch 254 --to logs",
        "pitscope fetch 172.22.11.2 --to logs --folder /home/lvuser/akit --list",
      ),
    )
    .action(fetch);
};

export default register;
