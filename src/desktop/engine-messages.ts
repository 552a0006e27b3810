// What the shell and the engine's process say to each other.
import type { DecodeRequest } from "../recording/decoding/load-settings.ts";

/** What one start of Pitscope asks for. Files are absolute paths. */
export interface Launch {
  sources: string[];
  demo?: boolean;
  decoding?: DecodeRequest;
}

/** The engine's one argument, as JSON. */
export interface EngineStart extends Launch {
  port?: number;
  token?: string;
}

export type ToEngine = { kind: "open"; launch: Launch } | { kind: "quit" };

export type FromEngine =
  | { kind: "ready"; url: string }
  /** What to open to get back to where the user is, should the engine die. */
  | { kind: "recovery"; launch: Launch }
  | { kind: "problem"; message: string };

export const LAUNCH_FLAG = "--launch=";
