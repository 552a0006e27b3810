// What the robot's program and the Driver Station said, and the kinds of line that several rules must agree on.
import type { Recording } from "../../recording/recording.ts";
import { consoleText } from "../console-text.ts";
import type { Player } from "../roles/roles.ts";
import type { Role } from "../roles/table.ts";
import type { Evidence } from "./evidence.ts";
import { groupedBy, moment, type Occurrence, type Severity } from "./rule.ts";

export interface ConsoleLine {
  path: string;
  timeUs: number;
  text: string;
  /** Where a report came from, which is how CTRE names the device. */
  place?: string;
}

const LONGEST_LINE = 300;

export const OVERRUN = /Loop time of .{1,20} overrun|loop (time )?overrun/i;
export const CAN_TROUBLE =
  /\bCAN\b.{0,60}\b(timeout|timed out|not received|too-stale|is stale|not found|error|failed|overrun|full)\b|timed out .{0,80}\bCAN\b|not transmit CAN/;
export const CRASH =
  /Unhandled exception|Exception in thread|^Traceback \(most|terminate called|quit unexpectedly|program crashed|Could not instantiate|^([a-z]\w*\.)+\w*(Exception|Error)\b|^[A-Z]\w+(Exception|Error):/;
export const PROGRAM_START = /Robot program starting/;
export const JOYSTICK_PULLED = /joystick was disconnected/;
/** How REV, CTRE and PhotonVision say that a device does not answer. */
export const NO_ANSWER =
  /\[Spark \w+\] IDs: .*(timed out|Unable to retrieve)|CAN frame not received|CANbus Disconnected|[Ff]irm(ware| Vers) could not be retrieved|No new response to update signal|Could not find \W*any\W* PhotonVision|PhotonVision coprocessor at path \S+ (has not reported|not found|is not sending)/;

/** How a report starts, as the program prints it and as the Driver Station lists it. */
const REPORT_START = /^(Error|Warning)( -?\d+| at .*?)?: +/;

export const withoutNumbers = (text: string): string => text.replace(/\d+(\.\d+)?/g, "#");
export const wordsOf = (text: string): string => text.replace(REPORT_START, "").trim();

/** Lines that differ only in their numbers are repeats, and so are a report and its printed copy. */
export const fromLine = ({ path, timeUs, text }: ConsoleLine, severity: Severity): Occurrence => ({
  ...moment(timeUs),
  severity,
  path,
  key: withoutNumbers(wordsOf(text)).slice(0, 120),
  message: text,
});

function linesIn(whole: string): Pick<ConsoleLine, "text" | "place">[] {
  const texts = whole.split("\n").map((line) => line.trim().slice(0, LONGEST_LINE));
  return texts.flatMap((text, i) => (text === "" ? [] : [{ text, place: /^at (.*)/.exec(texts[i + 1] ?? "")?.[1] }]));
}

/** A line, with every time that it was said: a console says a few things thousands of times. */
export type RepeatedLine = Omit<ConsoleLine, "timeUs"> & { timesUs: number[] };

async function linesOf(recording: Recording, { path, signal }: Player): Promise<RepeatedLine[]> {
  const textAt = await consoleText(recording, path, signal);
  const samples = groupedBy([...signal.times.subarray(0, signal.length).keys()], textAt);
  return samples.flatMap((same) => {
    const timesUs = same.map((sample) => signal.times[sample]);
    return linesIn(textAt(same[0])).map((line) => ({ ...line, path, timesUs }));
  });
}

export async function readConsole({ recording, roles }: Evidence): Promise<RepeatedLine[]> {
  const read = async (role: Role): Promise<RepeatedLine[]> =>
    (await Promise.all((await roles.players(role)).map((player) => linesOf(recording, player)))).flat();
  const [printed, logged] = [await read("console"), await read("messages")];
  // A logged message is printed too, so with a console it would count twice.
  const texts = new Set(logged.length > 0 ? printed.map(({ text }) => text) : []);
  return [...printed, ...logged.filter(({ text }) => !texts.has(text))];
}
