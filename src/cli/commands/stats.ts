import { type CommandFile, collect, examples } from "../command.ts";
import { type DecodeOptions, settingsOf, withDecodeOptions } from "../decode-options.ts";
import { withLog } from "../open-log.ts";
import { printJson, warn } from "../output.ts";

const register: CommandFile = (program) => {
  const command = program
    .command("stats")
    .description("count, first, last, min, max, mean and sum of signals")
    .argument("<log...>")
    .requiredOption("--signal <path>", "a signal's path; takes * and **, and repeats", collect())
    .option("--json", "print JSON")
    .addHelpText("after", examples("pitscope stats match.wpilog --signal /Robot/Pose/translation/x"));
  withDecodeOptions(command).action(async (logs: string[], options: DecodeOptions & { signal: string[] }) => {
    const { statsOfLeaves } = await import("../../analysis/log-stats.ts");
    const { explainNoMatch } = await import("../../analysis/suggest.ts");
    const { recordingWarnings } = await import("../../recording/decode-problems.ts");
    const settings = await settingsOf(options);
    const rows: object[] = [];
    for (const log of logs) {
      await withLog(log, settings, async (recording) => {
        const leaves = [];
        for (const pattern of options.signal) {
          const found = await recording.catalog.expand(pattern);
          if (found.length === 0) throw new Error(await explainNoMatch(recording, pattern));
          leaves.push(...found);
        }
        const stats = await statsOfLeaves(recording, leaves);
        for (const [i, { path }] of leaves.entries()) rows.push({ log, path, ...stats[i] });
        const channels = new Set(leaves.flatMap(({ parts }) => parts.map(({ decoding }) => decoding.channel)));
        for (const warning of recordingWarnings(recording, channels)) warn(`warning: ${warning}`);
      });
    }
    printJson(rows);
  });
};

export default register;
