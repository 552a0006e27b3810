import { lookup } from "node:dns/promises";
import { isIP } from "node:net";
import type { RobotAddress } from "./addresses.ts";
import { DRIVER_STATION_PORTS, watchDriverStation } from "./driver-station.ts";

const LOOKUP_PAUSE_MS = 1000;

/**
 * The IP addresses that a robot may have right now. Names are looked up beside the dialling and not in its way,
 * because a `.local` name that nobody answers to takes seconds to fail.
 */
export class HostFinder {
  readonly #hosts: string[];
  readonly #found = new Map<string | number, string>();
  readonly #lookingUp = new Set<string>();
  readonly #stops: (() => void)[];
  /** Why the last name could not be looked up. */
  problem = "";

  constructor({ hosts, team }: RobotAddress, driverStationPorts = team ? DRIVER_STATION_PORTS : []) {
    this.#hosts = hosts;
    this.#stops = driverStationPorts.map((port) =>
      watchDriverStation(port, (host) => (host ? this.#found.set(port, host) : this.#found.delete(port))),
    );
  }

  /** What is known so far, each address once. Asking also refreshes the names. */
  current(): string[] {
    for (const host of this.#hosts) if (!isIP(host) && !this.#lookingUp.has(host)) void this.#lookUp(host);
    return [...new Set([...this.#found.values(), ...this.#hosts.filter((host) => isIP(host))])];
  }

  close(): void {
    for (const stop of this.#stops) stop();
  }

  async #lookUp(name: string): Promise<void> {
    this.#lookingUp.add(name);
    try {
      const answers = await lookup(name, { all: true });
      // Robots listen on IPv4 alone.
      this.#found.set(name, (answers.find(({ family }) => family === 4) ?? answers[0]).address);
    } catch {
      this.problem = `the name ${name} is not known on this network`;
    }
    setTimeout(() => this.#lookingUp.delete(name), LOOKUP_PAUSE_MS).unref();
  }
}
