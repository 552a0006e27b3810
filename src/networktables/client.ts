import type { RobotAddress } from "./addresses.ts";
import { Connection } from "./connection.ts";
import { type Dialled, dial } from "./dialer.ts";
import { HostFinder } from "./host-finder.ts";
import { Subscriptions, type Wanted } from "./subscriptions.ts";
import type { TopicListener } from "./topic-table.ts";

/** Keeps a server that accepts and at once hangs up from being dialled in a tight loop. */
const SHORTEST_CYCLE_MS = 250;

export interface ClientListener extends TopicListener {
  connected(connection: Connection): void;
  received(): void;
  /** `isPlanned` when the client hung up itself, to connect again at once or for good. */
  lost(connection: Connection, reason: string, isPlanned: boolean): void;
  /** Why the robot cannot be reached, when there is one address to speak of. */
  unreachable(reason: string): void;
}

/** Stays connected to a robot, at whichever of its addresses answers first, and subscribed to what is wanted. */
export class NetworkTablesClient {
  /** While the link is up. */
  connection: Connection | undefined;

  readonly #address: RobotAddress;
  readonly #finder: HostFinder;
  readonly #listener: ClientListener;
  #wanted: Wanted = "everything";
  #subscriptions: Subscriptions | undefined;
  /** Ends whatever is going on: a pause, the dialling or a connection. */
  #interrupt: (reason: string) => void = () => {};
  #isHangingUp = false;
  #isClosed = false;

  constructor(address: RobotAddress, listener: ClientListener, driverStationPorts?: number[]) {
    this.#address = address;
    this.#listener = listener;
    this.#finder = new HostFinder(address, driverStationPorts);
    this.#dial();
  }

  want(wanted: Wanted): void {
    this.#wanted = wanted;
    if (this.#subscriptions?.ask(wanted) === false) this.reconnect("asking the robot for less");
  }

  /** The only way to make a server of 2026 or before forget a subscription. */
  reconnect(reason: string): void {
    if (!this.#subscriptions) return;
    this.#isHangingUp = true;
    this.#interrupt(reason);
  }

  close(): void {
    this.#isClosed = this.#isHangingUp = true;
    this.#finder.close();
    this.#interrupt("the recording was stopped");
  }

  #dial(): void {
    const { port, hosts } = this.#address;
    const explain = (reason: string): void => {
      if (hosts.length === 1 && reason) this.#listener.unreachable(reason);
    };
    this.#interrupt = dial({
      clientName: "pitscope",
      endpoints: () => {
        const found = this.#finder.current();
        if (found.length === 0) explain(this.#finder.problem);
        return found.map((host) => ({ host, port }));
      },
      onOpen: (dialled) => this.#adopt(dialled),
      onFailure: explain,
    });
  }

  #adopt(dialled: Dialled): void {
    const listener = this.#listener;
    const openedAt = performance.now();
    const connection: Connection = new Connection(dialled, {
      announced: (topic) => listener.announced(topic),
      problem: (key, text) => listener.problem(key, text),
      received: () => listener.received(),
      opened: () => {
        this.#subscriptions = new Subscriptions(connection);
        this.#subscriptions.ask(this.#wanted);
      },
      ready: () => {
        this.connection = connection;
        listener.connected(connection);
      },
      closed: (reason) => {
        const wasUp = this.connection !== undefined;
        const isPlanned = this.#isHangingUp;
        this.connection = this.#subscriptions = undefined;
        this.#isHangingUp = false;
        if (wasUp) listener.lost(connection, reason, isPlanned);
        if (this.#isClosed) return;
        const pauseMs = isPlanned ? 0 : Math.max(0, openedAt + SHORTEST_CYCLE_MS - performance.now());
        const pause = setTimeout(() => this.#dial(), pauseMs);
        this.#interrupt = () => clearTimeout(pause);
      },
    });
    this.#interrupt = (reason) => connection.close(reason);
  }
}
