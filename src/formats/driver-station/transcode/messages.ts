// The text of one .dsevents record, which may hold many messages.

export interface Message {
  /** A report starts with "Error" or "Warning" and its code, and has its place and stack on further lines. */
  text: string;
  code?: number;
}

const TAGGED = "<TagVersion>1 ";
const CLOCK = /^<time> ?(-?)(?:(\d+):)?(?:(\d+):)?(\d+[.,]\d+)/;
const REPORT = /^<time>[^<]*<count> ?(\d+) <flags> ?(\d+) <Code> ?(-?\d+) <details> ?/;
/** Untagged pieces run together, so they are told apart by how they start. */
const UNTAGGED_START =
  /(?=Info (?:\d|FMS|FRC|Java|Communications|roboRIO|Joystick|Rail)|(?:Warning|Error) <Code>|Code Start Notif|FMS Connected:)/;
const UNTAGGED_REPORT = /^(Warning|Error) <Code> ?(-?\d+)/;

function splitAt(text: string, tag: string): [before: string, after: string] {
  const at = text.indexOf(tag);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + tag.length)];
}

function taggedMessage(tagged: string): Message {
  const report = REPORT.exec(tagged);
  if (!report)
    return {
      text: (tagged.includes("<message>") ? splitAt(tagged, "<message>")[1].replace(/^ /, "") : tagged).trimEnd(),
    };
  const [opening, count, flags, code] = report;
  const [rest, stack] = splitAt(tagged.slice(opening.length), "<stack>");
  const [details, location] = splitAt(rest, "<location>");
  const repeats = Number(count) > 1 ? ` (${count} times)` : "";
  // Its own reports all come from the same place.
  const place = location.trim() === "Driver Station" ? "" : location;
  const trace = [place, ...stack.split("\n")].map((line) => line.trim().replace(/^at /, "")).filter(Boolean);
  // Java's location is also the first line of its stack.
  if (trace[0] === trace[1]) trace.shift();
  const head = `${Number(flags) & 1 ? "Error" : "Warning"} ${code}: ${details.trim()}${repeats}`;
  return { text: [head, ...trace].join("\n\tat "), code: Number(code) };
}

function untaggedMessage(piece: string): Message {
  const report = UNTAGGED_REPORT.exec(piece);
  if (!report) return { text: piece };
  const [figures, description] = splitAt(piece.slice(report[0].length), "<Description>");
  const details = `${description.trim()} ${figures.trim().replace(/<(\w+)>/g, "$1")}`.trim();
  return { text: `${report[1]} ${report[2]}: ${details}`, code: Number(report[2]) };
}

/** On the robot's own clock, which serves only to order the messages of one record. */
function secondsOf(tagged: string): number {
  const [, sign, first, second, seconds = "0"] = CLOCK.exec(tagged) ?? [];
  const minutes = second === undefined ? Number(first ?? 0) : Number(first) * 60 + Number(second);
  return (sign ? -1 : 1) * (minutes * 60 + Number(seconds.replace(",", ".")));
}

/** Oldest first, although the record mostly has them the other way round. */
export function messagesOf(record: string): Message[] {
  const [untagged, ...tagged] = record.split(TAGGED);
  const pieces = untagged.split(UNTAGGED_START).map((piece) => piece.trim());
  const timed = tagged.reverse().map((text) => ({ text, seconds: secondsOf(text) }));
  return [
    ...pieces.filter(Boolean).map(untaggedMessage),
    ...timed.sort((a, b) => a.seconds - b.seconds).map(({ text }) => taggedMessage(text)),
  ];
}
