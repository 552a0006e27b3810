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
     * Replaces the logs that are joined to a log. An offset that is not given is found. If one cannot be, nothing
     * changes, and the answer says which and why.
     */
    setJoins(params: {
      source: number;
      logs: { path: string; offsetUs?: number; how?: string }[];
      /** Those that are joined stay instead, but for `inPlaceOf`, and so does every offset that was set by hand. */
      adds?: { inPlaceOf?: string[] };
    }): { path: string; why: string } | null;
    /** Logs of the same session that are not joined yet. `unaligned` says why one needs its offset by hand. */
    companions(params: { source: number }): { path: string; name: string; unaligned?: string }[];
  }
}
