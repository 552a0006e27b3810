// What the robot's program and the Driver Station said, and the kinds of line that several rules must agree on.
import { consoleText } from "../console-text.ts";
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
  /\[Spark \w+\] IDs: .*(timed out|Unable to retrieve)|CAN frame not received|[Ff]irm(ware| Vers) could not be retrieved|No new response to update signal|Could not find \W*any\W* PhotonVision|PhotonVision coprocessor at path \S+ (has not reported|not found|is not sending)/;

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

/** Lines of the same text are together, since a console says a few things thousands of times. */
export async function readConsole({ recording, roles }: Evidence): Promise<ConsoleLine[][]> {
  const consoles = await roles.players("console");
  const lines: ConsoleLine[] = [];
  const split = new Map<string, string[]>();
  // A logged message is printed too, so with a console it would count twice.
  const printed = new Set<string>();
  for (const player of [...consoles, ...(await roles.players("messages"))]) {
    const { path, signal } = player;
    const textAt = await consoleText(recording, path, signal);
    const isConsole = consoles.includes(player);
    for (let i = 0; i < signal.length; i++) {
      const whole = textAt(i);
      const texts = split.get(whole) ?? whole.split("\n").map((line) => line.trim().slice(0, LONGEST_LINE));
      split.set(whole, texts);
      for (const [n, text] of texts.entries()) {
        if (isConsole) printed.add(text);
        if (text === "" || (!isConsole && printed.has(text))) continue;
        const place = texts[n + 1]?.startsWith("at ") ? texts[n + 1].slice(3) : undefined;
        lines.push({ path, timeUs: signal.times[i], text, place });
      }
    }
  }
  return groupedBy(lines, ({ text }) => text);
}
