import { isIPv4 } from "node:net";
import { hostname, networkInterfaces } from "node:os";
import { type Door, openDoor } from "./door.ts";
import type { Engine } from "./engine.ts";
import type { Sharing } from "./protocol/share.ts";

const ALL_NETWORKS = "0.0.0.0";
const LOOPBACK = "127.0.0.1";

/** A hotspot or a home network first, then the robot's radio, and last what are mostly USB and virtual adapters. */
const rank = (address: string): number => ["10.", "192.168."].findIndex((prefix) => address.startsWith(prefix));

/** The addresses through which others reach a listener. Asked anew each time, because a pit laptop changes networks. */
export function reachableAt(host: string, interfaces = networkInterfaces()): string[] {
  if (host !== ALL_NETWORKS) return [host];
  const addresses = Object.values(interfaces)
    .flatMap((entries) => entries ?? [])
    .filter(({ family, internal }) => family === "IPv4" && !internal)
    .map(({ address }) => address);
  return addresses.length > 0 ? addresses.sort((a, b) => rank(b) - rank(a)) : [LOOPBACK];
}

function parseAddress(address: string): { host: string; port: number } {
  const [, host = "", port = "0"] = /^([\d.]+)(?::(\d+))?$/.exec(address) ?? [];
  if (isIPv4(host) && Number(port) <= 65535) return { host, port: Number(port) };
  throw new Error(`Cannot share on "${address}": give one of this computer's IPv4 addresses, and perhaps :port`);
}

/** The second listener, through which the rest of the pit watches. It exists only while sharing is on. */
class SharingSwitch {
  /** Where to listen, as `ip[:port]`. */
  address = process.env.PITSCOPE_SHARE_ADDRESS || ALL_NETWORKS;
  readonly #engine: Engine;
  #open: { door: Door; host: string } | undefined;
  #switching: Promise<unknown> = Promise.resolve();

  constructor(engine: Engine) {
    this.#engine = engine;
    engine.onClose(() => this.switch(false));
  }

  get state(): Sharing | null {
    if (!this.#open) return null;
    const { door, host } = this.#open;
    return {
      links: reachableAt(host).map((address) => `http://${address}:${door.port}/?token=${door.token}`),
      viewers: [...this.#engine.clients].filter(({ role }) => role === "viewer").length,
    };
  }

  /** One after the other, so that a double click cannot leave a listener behind. */
  switch(on: boolean): Promise<void> {
    const switched = this.#switching.then(() => (on ? this.#start() : this.#stop()));
    this.#switching = switched.catch(() => {});
    return switched;
  }

  async #start(): Promise<void> {
    if (this.#open) return;
    const { host, port } = parseAddress(this.address);
    const name = hostname().toLowerCase();
    const isOwnName = (given: string): boolean =>
      [...reachableAt(host), LOOPBACK, "localhost", name, `${name}.local`].includes(given);
    this.#open = { door: await openDoor(this.#engine, { role: "viewer", host, port, isOwnName }), host };
  }

  async #stop(): Promise<void> {
    const door = this.#open?.door;
    this.#open = undefined;
    await door?.close();
  }
}

const switches = new WeakMap<Engine, SharingSwitch>();

export function sharingOf(engine: Engine): SharingSwitch {
  const found = switches.get(engine) ?? new SharingSwitch(engine);
  switches.set(engine, found);
  return found;
}
