import { EventEmitter } from "node:events";
import { z } from "zod";
import { pathsIn } from "../analysis/query.ts";
import type { DecodeSettings } from "../recording/decoding/decode-settings.ts";
import { EventFolders } from "./event-folders.ts";
import type { Events, Method, SourceStatus } from "./protocol/index.ts";
import type { Client, Role, Route, RouteFile } from "./route.ts";
import { Sources } from "./sources.ts";
import { StoredTeam } from "./team.ts";

const routeFiles = import.meta.glob<RouteFile>("./routes/*.ts", { eager: true, import: "default" });

/** The shortest time between two `sources` events. */
const STATUS_MS: Record<Role, number> = { host: 16, viewer: 100 };

export interface EngineOptions {
  settings: DecodeSettings;
  /** Paths that the page plots at once. */
  plot?: string[];
}

/** What all pages share: the sources, and the requests that can be made of them. */
export class Engine extends EventEmitter<{
  /** After its parameters have been checked. */
  request: [method: Method, params: unknown, client: Client];
}> {
  readonly sources: Sources;
  readonly team = new StoredTeam();
  readonly event = new EventFolders(this.team);
  readonly plot: string[];
  readonly clients = new Set<Client>();
  readonly #routes = new Map<string, Route<Method>>();
  readonly #closers: (() => unknown)[] = [];
  readonly #announced: Record<Role, { at: number; timer?: NodeJS.Timeout }> = { host: { at: 0 }, viewer: { at: 0 } };

  constructor({ settings, plot = [] }: EngineOptions) {
    super();
    this.sources = new Sources(settings);
    this.plot = plot;
    this.sources.expected = plot.flatMap(pathsIn);
    this.sources.on("change", () => {
      this.#announce("host");
      this.#announce("viewer");
    });
    for (const routeFile of Object.values(routeFiles)) {
      for (const [method, route] of Object.entries(routeFile(this))) this.#routes.set(method, route as Route<Method>);
    }
  }

  async request(method: string, given: unknown, client: Client): Promise<unknown> {
    const route = this.#routes.get(method);
    if (!route) throw new Error(`There is no request called ${method}`);
    if (client.role === "viewer" && !route.forViewers) throw new Error("A viewer can only look");
    const params = route.params.safeParse(given);
    if (!params.success) throw new Error(`The request ${method} is malformed: ${z.prettifyError(params.error)}`);
    this.emit("request", method as Method, params.data, client);
    return route.handle(params.data, client);
  }

  broadcast<E extends keyof Events>(role: Role, event: E, data: Events[E]): void {
    for (const client of this.clients) if (client.role === role) client.emit(event, data);
  }

  statuses(role: Role): SourceStatus[] {
    const statuses = this.sources.all.map(({ status }) => status);
    if (role === "host") return statuses;
    // Errors and warnings name the host's files.
    const general = (warnings: string[]): string[] =>
      warnings.length > 0 ? ["See the host's window for warnings"] : [];
    return statuses
      .filter(({ error }) => !error)
      .map((status) => ({
        ...status,
        location: "",
        joined: status.joined.map((log) => ({ ...log, path: "" })),
        warnings: general(status.warnings),
      }));
  }

  onClose(closer: () => unknown): void {
    this.#closers.push(closer);
  }

  async close(): Promise<void> {
    this.event.close();
    await Promise.all([...this.#closers.map((closer) => closer()), this.sources.closeAll()]);
  }

  #announce(role: Role): void {
    const last = this.#announced[role];
    last.timer ??= setTimeout(
      () => {
        last.timer = undefined;
        last.at = performance.now();
        if ([...this.clients].some((client) => client.role === role))
          this.broadcast(role, "sources", this.statuses(role));
      },
      Math.max(0, last.at + STATUS_MS[role] - performance.now()),
    ).unref();
  }
}
