export {};

declare module "./index.ts" {
  interface Requests {
    /** Refused on a competition field, which also locks it again. */
    setTuning(params: { source: number; unlocked: boolean }): null;
    /** `held` is the value that the server then has; nothing if it keeps none for this topic. */
    tune(params: { source: number; channel: string; text: string }): { held?: string };
  }
}
