import { existsSync, statSync } from "node:fs";
import { isRobotAddress } from "../networktables/addresses.ts";
import { openDoor } from "./door.ts";
import { Engine, type EngineOptions } from "./engine.ts";
import type { Source } from "./source.ts";

export interface ServerOptions extends EngineOptions {
  port?: number;
  token?: string;
}

export interface Server {
  /** With the token. */
  url: string;
  engine: Engine;
  /** Opens a file, a team number or `host[:port]`. A folder joins the event, which is no source. */
  open(source: string): Source | undefined;
  close(): Promise<void>;
}

/** Starts an engine, and serves its page to this machine alone. */
export async function startServer({ port = 0, token, ...options }: ServerOptions): Promise<Server> {
  const engine = new Engine(options);
  const isOwnName = (hostname: string): boolean => hostname === "127.0.0.1" || hostname === "localhost";
  const door = await openDoor(engine, { role: "host", host: "127.0.0.1", port, token, isOwnName }).catch(
    async (error) => {
      await engine.close();
      throw error;
    },
  );
  return {
    url: `http://127.0.0.1:${door.port}/?token=${door.token}`,
    engine,
    open(source) {
      if (!existsSync(source) && isRobotAddress(source)) return engine.sources.openRobot(source);
      if (!existsSync(source) || !statSync(source).isDirectory()) return engine.sources.openLog(source);
      void engine.event.open([...engine.event.folders, source]);
      return undefined;
    },
    close: async () => void (await Promise.all([door.close(), engine.close()])),
  };
}
