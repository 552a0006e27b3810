// All that the page knows of the engine. It runs in both, so it imports nothing from either.
import type { AnalysisRequests } from "./analysis.ts";
import type { SignalRequests } from "./signals.ts";
import type { SourceEvents, SourceRequests } from "./sources.ts";

export type * from "./analysis.ts";
export type * from "./desktop.ts";
export type * from "./signals.ts";
export type * from "./sources.ts";
export * from "./wire.ts";

/**
 * Each request is a method from its parameters to its result. A feature adds its own from its own file:
 * `declare module "./index.ts" { interface Requests { … } }`.
 */
export interface Requests extends SourceRequests, SignalRequests, AnalysisRequests {}

/** What the engine sends unasked. */
export interface Events extends SourceEvents {}

export type Method = keyof Requests;
export type Params<M extends Method> = Parameters<Requests[M]>[0];
export type Result<M extends Method> = ReturnType<Requests[M]>;

export type RequestMessage = { id: number; method: Method; params: unknown };
export type EngineMessage =
  { id: number; result: unknown } | { id: number; error: string } | { event: keyof Events; data: unknown };
