import type { Channel, Recording } from "../../recording/recording.ts";
import { distinctChannels } from "../../recording/recording.ts";
import { type CommandFile, examples } from "../command.ts";
import { type DecodeOptions, withDecodeOptions } from "../decode-options.ts";
import { withJoinOptions } from "../join-options.ts";
import { printJson, printTable, warn } from "../output.ts";

type Time = number | bigint | null;

function entryOf(channel: Channel): { name: string; type: string; count: number; firstUs: Time; lastUs: Time } {
  const { name, type, count } = channel;
  const exactly = (timeUs: number, exact: bigint | undefined): Time =>
    count === 0 ? null : Number(exact) === timeUs ? (exact ?? timeUs) : timeUs;
  return {
    name,
    type,
    count,
    firstUs: exactly(channel.firstUs, channel.exactFirstUs),
    lastUs: exactly(channel.lastUs, channel.exactLastUs),
  };
}

async function list(recording: Recording, asJson: boolean): Promise<void> {
  const { recordingWarnings } = await import("../../recording/decoding/decode-problems.ts");
  await recording.findBadPayloads();
  const warnings = recordingWarnings(recording, recording.channels);
  const entries = distinctChannels(recording)
    .filter(({ derivedFrom }) => !derivedFrom)
    .map(entryOf);
  const records = recording.channels.reduce((sum, { count, derivedFrom }) => sum + (derivedFrom ? 0 : count), 0);
  if (asJson) {
    printJson({ records, entries, warnings });
  } else {
    const seconds = (timeUs: Time): string => (timeUs === null ? "" : (Number(timeUs) / 1e6).toFixed(3));
    const rows = entries.map((entry) => [
      entry.name,
      entry.type,
      String(entry.count),
      seconds(entry.firstUs),
      seconds(entry.lastUs),
    ]);
    rows.sort((a, b) => a[0].localeCompare(b[0], "en", { numeric: true }));
    printTable(["channel", "type", "samples", "from (s)", "to (s)"], rows, 2);
    process.stdout.write(`\n${records} records in ${entries.length} channels\n`);
  }
  for (const warning of warnings) warn(`warning: ${warning}`);
}

const register: CommandFile = (program) => {
  const command = program
    .command("list")
    .description("list a log's channels, and anything wrong with it")
    .argument("<log>", "a log of any format that Pitscope reads")
    .option("--json", "print JSON")
    .addHelpText("after", examples("pitscope list match.wpilog", "pitscope list events.zcmlog --schema types/ --json"));
  withDecodeOptions(withJoinOptions(command)).action(async (log: string, options: DecodeOptions & { json?: boolean }) =>
    (await import("../on-logs.ts")).withLog(log, options, (recording) => list(recording, options.json === true)),
  );
};

export default register;
