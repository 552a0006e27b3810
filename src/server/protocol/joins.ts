import type { Question } from "./sources.ts";

export interface JoinedLog {
  /** Empty for a viewer. */
  path: string;
  name: string;
  /** Added to its times. */
  offsetUs: number;
  isByHand: boolean;
  /** How the offset was found, and how well it fits. */
  how: string;
}

declare module "./index.ts" {
  interface Requests {
    /**
     * Replaces the logs that are joined to a log. An offset that is not given is found. If one cannot be, or a log
     * has a question, nothing changes, and the answer says which and why.
     */
    setJoins(params: {
      source: number;
      /** `answers` are options of a log's format. They stay for as long as it is joined. */
      logs: { path: string; offsetUs?: number; how?: string; answers?: Record<string, string> }[];
      /** The answer to a question for a program. */
      program?: string;
      /** Those that are joined stay instead, but for `inPlaceOf`, and so does every offset that was set by hand. */
      adds?: { inPlaceOf?: string[] };
    }): { path: string; why: string; question?: Question } | null;
    /** Logs of the same session that are not joined yet. `unaligned` says why one needs its offset by hand. */
    companions(params: { source: number }): { path: string; name: string; unaligned?: string }[];
  }
}
