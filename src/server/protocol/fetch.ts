export interface FetchSettings {
  /** A team number or `host[:port]`, where the port is that of SSH. */
  address: string;
  /** On this computer. */
  to: string;
  /** On the robot; empty for the usual ones. */
  folder: string;
  /** Fetches by itself whenever a connected robot is disabled and off the field. */
  automatic: boolean;
}

export interface FetchState {
  settings: FetchSettings;
  activity: "idle" | "listing" | "copying";
  /** Of the running or latest fetch, newest first. */
  logs: {
    name: string;
    bytes: number;
    localBytes: number;
    state: "present" | "new" | "partial" | "copying" | "copied" | "failed";
    /** Once it is whole. */
    localPath?: string;
    error?: string;
  }[];
  /** Whether `logs` came from a robot, so that none means that it has none. */
  isListed: boolean;
  bytesPerSecond: number;
  warnings: string[];
  error?: string;
}

declare module "./index.ts" {
  interface Requests {
    fetchState(params: null): FetchState;
    /** They are remembered. */
    setFetchSettings(params: FetchSettings): null;
    /** Answers at once; ask `fetchState` for progress. A login is used once and not stored. */
    startFetch(params: { listOnly: boolean; login?: { user: string; password: string } }): null;
    stopFetch(params: null): null;
  }
}
