// What a live connection writes about itself into its recording, as JSON records of one entry.

export const LINK_ENTRY = "Pitscope:link";
/** What WPILib puts before a topic's name in a log. */
export const TOPIC_PREFIX = "NT:";
export const LINK_VERSION = 1;

export type LinkEvent =
  | {
      event: "connected";
      address: string;
      /** Stored time is robot time plus this. It is 0 until the robot's clock goes back. */
      offsetUs: number;
      /** The robot's clock went back, so its program has certainly started again. */
      restarted: boolean;
      /** An entry is finished when its topic is unpublished, and its value is stored again if it comes back. */
      marksUnpublished?: true;
    }
  /** `planned` when Pitscope hung up itself. */
  | { event: "lost"; reason: string; planned?: true }
  /** The latest connection has turned out to be to a new program, although the clock ran on. */
  | { event: "restarted" }
  /** From here on only these channels were asked for. Without such a record, all were. */
  | { event: "asked"; channels: string[]; prefixes: string[] };

/** A record as it is stored; its timestamp is when the event happened, in stored time. */
export const encodeLinkEvent = (event: LinkEvent): Uint8Array =>
  new TextEncoder().encode(JSON.stringify({ version: LINK_VERSION, ...event }));

/** Nothing for a record that this version does not understand. */
export function parseLinkEvent(payload: Uint8Array): LinkEvent | undefined {
  try {
    const record = JSON.parse(new TextDecoder().decode(payload));
    if (record.event === "asked") return [record.channels, record.prefixes].every(Array.isArray) ? record : undefined;
    return ["connected", "lost", "restarted"].includes(record.event) ? record : undefined;
  } catch {
    return undefined;
  }
}
