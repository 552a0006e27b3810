// A console signal's samples as text. The new Driver Station keeps a report's severity, code and stack beside its words.
import { leafFacts } from "../recording/members/catalog.ts";
import type { Recording } from "../recording/recording.ts";
import type { Signal } from "../recording/signal.ts";

const STATION_REPORT = /\/Dscomm\/Console\/(Error|ProgramCrash)Info\/(\w+\/)?Details$/;

async function memberAt(recording: Recording, path: string): Promise<(sample: number) => string> {
  const member = await recording.catalog.find(path);
  const [signal] = member && leafFacts(member) ? await recording.signals([member]) : [];
  return (sample) => (signal && sample < signal.length ? String(signal.valueAt(sample)) : "");
}

/** For a report, in the form that the old Driver Station's have: `Error 1: details`, then its place and stack. */
export async function consoleText(
  recording: Recording,
  path: string,
  signal: Signal,
): Promise<(sample: number) => string> {
  const own = (sample: number): string => signal.texts[signal.values[sample]];
  const kind = STATION_REPORT.exec(path)?.[1];
  if (!kind) return own;
  const [isError, code, location, stack] = await Promise.all(
    ["IsError", "ErrorCode", "Location", "CallStack"].map((name) =>
      memberAt(recording, path.replace(/Details$/, name)),
    ),
  );
  return (sample) => {
    const head =
      kind === "Error"
        ? `${isError(sample) === "true" ? "Error" : "Warning"} ${code(sample) || 0}: ${own(sample)}`
        : `Error: The robot's program crashed: ${own(sample)}`;
    const trace = `${location(sample)}\n${stack(sample)}`.split("\n").map((line) => line.trim().replace(/^at /, ""));
    return [head.trimEnd(), ...new Set(trace.filter(Boolean))].join("\n\tat ");
  };
}
