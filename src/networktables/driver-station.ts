import { connect, isIPv4, type Socket } from "node:net";

/** Where a Driver Station on this computer reports the robot's address: until 2026, and from 2027. */
export const DRIVER_STATION_PORTS = [1742, 6770];
const RETRY_MS = 1000;
const LONGEST_REPORT = 4096;

/** An address, null for "no robot", or nothing when the report is about something else. */
function hostIn(report: string): string | null | undefined {
  try {
    const { robotIP: packed, robotIp: dotted } = JSON.parse(report);
    if (typeof dotted === "string") return isIPv4(dotted) && dotted !== "0.0.0.0" ? dotted : null;
    if (typeof packed !== "number") return undefined;
    return packed === 0 ? null : [24, 16, 8, 0].map((shift) => (packed >>> shift) & 0xff).join(".");
  } catch {
    return undefined;
  }
}

/** Tells the robot's address each time that a Driver Station reports it. Returns the way to stop. */
export function watchDriverStation(port: number, onHost: (host: string | null) => void): () => void {
  let socket: Socket;
  let retry: NodeJS.Timeout | undefined;
  const listen = (): void => {
    let text = "";
    socket = connect(port, "127.0.0.1").setEncoding("utf8");
    socket.on("data", (more: string) => {
      const reports = (text + more).split("}");
      text = (reports.pop() ?? "").slice(-LONGEST_REPORT);
      for (const report of reports) {
        const host = hostIn(`${report.slice(report.lastIndexOf("{"))}}`);
        if (host !== undefined) onHost(host);
      }
    });
    socket.on("error", () => {}); // Most computers run no Driver Station.
    socket.on("close", () => {
      retry = setTimeout(listen, RETRY_MS);
    });
  };
  listen();
  return () => {
    clearTimeout(retry);
    socket.removeAllListeners("close").destroy();
  };
}
