import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { workerFile } from "../platform/package-files.ts";

export interface DemoRobot {
  /** `127.0.0.1:port`, for any NetworkTables 4 client. */
  address: string;
  close(): Promise<void>;
}

/** Starts a simulated swerve robot in a thread of its own, by default on a free port. */
export async function startDemoRobot({ port = 0 }: { port?: number } = {}): Promise<DemoRobot> {
  const worker = new Worker(workerFile("demo"), { workerData: { port } });
  const [boundPort] = await once(worker, "message");
  return {
    address: `127.0.0.1:${boundPort}`,
    close: async () => void (await worker.terminate()),
  };
}
