// What a file in routes/ is written against.
import { type ZodType, z } from "zod";
import { AbsentError } from "../analysis/query.ts";
import type { Engine } from "./engine.ts";
import type { Events, Method, Params, Result, Unavailable } from "./protocol/index.ts";

export type Role = "host" | "viewer";

/** One connected page. */
export interface Client {
  readonly role: Role;
  /** Aborts when the page goes away. */
  readonly signal: AbortSignal;
  emit<E extends keyof Events>(event: E, data: Events[E]): void;
}

export interface Route<M extends Method> {
  params: ZodType<Params<M>>;
  /** Viewers are refused unless a route that only looks, and names no file of the host's, lets them in. */
  forViewers?: true;
  handle(params: Params<M>, client: Client): Result<M> | Promise<Result<M>>;
}

export type Routes = { [M in Method]?: Route<M> };

/** The default export of each file in routes/. It runs once, when the engine starts. */
export type RouteFile = (engine: Engine) => Routes;

export const MAX_PATHS_PER_REQUEST = 2000;

export const sourceParams = z.object({ source: z.number() });
export const pathsParams = sourceParams.extend({ paths: z.array(z.string()).max(MAX_PATHS_PER_REQUEST) });
export const rangeParams = z.object({ fromUs: z.number(), toUs: z.number() });

export const unavailable = (error: Error): Unavailable => ({
  error: error.message,
  absent: error instanceof AbsentError,
});
