// Puts other logs on one log's clock.

import { basename, parse, resolve } from "node:path";
import { type Alignment, align, clockOf } from "../analysis/alignment.ts";
import { filesOfLog } from "../formats/log-files.ts";
import { JoinedRecording } from "../recording/joined-recording.ts";
import type { OpenOptions } from "../recording/log-recording.ts";
import { LogRecording } from "../recording/log-recording.ts";
import type { Recording } from "../recording/recording.ts";
import { JoinError, type JoinRequest, type OpenedLogs } from "./open-logs.ts";

export class UnalignedError extends JoinError {
  readonly why: string;

  constructor(path: string, log: string, why: string) {
    super(path, `Cannot put ${basename(path)} on the clock of ${basename(log)}: ${why}. Give its offset by hand`);
    this.why = why;
  }
}

const openToJoin = ({ path, answers = {} }: JoinRequest, options: OpenOptions): Promise<Recording> =>
  LogRecording.open(path, { ...options, answers: { path, options: answers } }).catch(({ message, cause }: Error) => {
    throw new JoinError(path, message, { cause });
  });

/** Each is aligned with the first log if it can be, and else with one that has been, or that it fits better. */
async function alignAll(first: Recording, others: Recording[], requests: JoinRequest[]): Promise<Alignment[]> {
  const [firstClock, ...clocks] = await Promise.all([first, ...others].map(clockOf));
  const found = requests.map(({ offsetUs, how = "by hand" }, i): Alignment | string =>
    offsetUs === undefined ? align(firstClock, clocks[i]) : { offsetUs, by: "hand", how },
  );
  const placed = [...found.keys()].filter((i) => typeof found[i] !== "string");
  const anchors = new Set<number>();
  for (const via of placed) {
    for (const [i, known] of found.entries()) {
      const isPlaced = typeof known !== "string";
      if (i === via || (isPlaced && (known.by !== "date" || anchors.has(i)))) continue;
      const step = align(clocks[via], clocks[i]);
      if (typeof step === "string" || (isPlaced && step.by !== "date and edges")) continue;
      const offsetUs = (found[via] as Alignment).offsetUs + step.offsetUs;
      found[i] = { ...step, offsetUs, how: `through ${basename(others[via].name)}, ${step.how}` };
      anchors.add(via);
      if (!isPlaced) placed.push(i);
    }
  }
  return found.map((alignment, i) => {
    if (typeof alignment === "string") throw new UnalignedError(requests[i].path, first.name, alignment);
    return alignment;
  });
}

/** The order of the requests changes nothing, and a log that is named twice is joined once. */
export async function joinLogs(
  first: Recording,
  requests: readonly JoinRequest[],
  options: OpenOptions,
): Promise<OpenedLogs> {
  const keyOf = (file: string): string => resolve(filesOfLog(file)[0]);
  const odd = requests.find(({ offsetUs }) => offsetUs !== undefined && !Number.isFinite(offsetUs));
  const byKey = new Map(requests.map((request) => [keyOf(request.path), request]));
  byKey.delete(keyOf(first.name));
  const wanted = [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, request]) => request);
  const others: Recording[] = [];
  try {
    if (odd) throw new Error(`The offset of ${basename(odd.path)} must be a number, not ${odd.offsetUs}`);
    for (const request of wanted) others.push(await openToJoin(request, options));
    const alignments = await alignAll(first, others, wanted);
    const parts = others.map((recording, i) => ({
      recording,
      prefix: parse(recording.name).name,
      offsetUs: alignments[i].offsetUs,
    }));
    return {
      recording: new JoinedRecording(first, parts),
      joined: wanted.map((request, i) => ({ path: request.path, ...alignments[i] })),
    };
  } catch (error) {
    for (const recording of [first, ...others]) recording.close();
    throw error;
  }
}
