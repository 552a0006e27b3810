/** Only "taken" means that the robot's program shows the value. With "differs", it shows `held`. */
export interface Tuned {
  outcome: "taken" | "differs" | "sent";
  held?: string;
}

declare module "./index.ts" {
  interface Requests {
    /** Refused on a competition field, which also locks it again. */
    setTuning(params: { source: number; unlocked: boolean }): null;
    /** Refused for a topic that the robot does not listen to. */
    tune(params: { source: number; channel: string; text: string }): Tuned;
  }
}
