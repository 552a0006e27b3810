const TABLES = ["/FMSInfo/", "/DriverStation/"];
const KEYS = ["FMSControlData", "ControlWord", "EventName", "MatchType", "MatchNumber"];
const MATCH_LETTERS = ["", "P", "Q", "E"];

/** Prefixes of the topics that tell a match's state, until 2026 and from 2027. */
export const MATCH_PREFIXES: readonly string[] = TABLES;

function numberIn(type: string, payload: Uint8Array): number {
  if (payload.length !== 8) return 0;
  const view = new DataView(payload.buffer, payload.byteOffset, 8);
  return type === "double" ? view.getFloat64(0, true) : view.getInt32(0, true);
}

/** What the robot's program says about its Driver Station and its match. */
export class MatchState {
  /** Nothing until the robot has said. */
  enabled: boolean | undefined;
  onField = false;
  event = "";
  #matchType = 0;
  #matchNumber = 0;

  /** Such as `Q28`; empty outside a match. */
  get match(): string {
    const letter = MATCH_LETTERS[this.#matchType];
    return letter && this.#matchNumber > 0 ? `${letter}${this.#matchNumber}` : "";
  }

  /** The way to feed in a topic's payloads, if it is one that matters. */
  readerOf(name: string, type: string): ((payload: Uint8Array) => void) | undefined {
    const key = KEYS.find((key) => TABLES.some((table) => name === table + key));
    return key ? (payload) => this.#read(key, type, payload) : undefined;
  }

  #read(key: string, type: string, payload: Uint8Array): void {
    if (key === "EventName") this.event = new TextDecoder().decode(payload);
    else if (key === "MatchType") this.#matchType = numberIn(type, payload);
    else if (key === "MatchNumber") this.#matchNumber = numberIn(type, payload);
    else if (key === "FMSControlData") this.#readFlags(numberIn(type, payload), 1, 16);
    // A ControlWord has `enabled` in bit 58 and `fmsAttached` in bit 60.
    else if (payload.length === 8) this.#readFlags(payload[7], 1 << 2, 1 << 4);
  }

  #readFlags(flags: number, enabled: number, onField: number): void {
    this.enabled = (flags & enabled) !== 0;
    this.onField = (flags & onField) !== 0;
  }
}
