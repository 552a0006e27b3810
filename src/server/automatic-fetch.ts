import type { LiveStatus } from "../live/live-source.ts";
import { formatEndpoint, isRobotAddress, parseRobotAddress, SSH_PORT } from "../networktables/addresses.ts";
import type { FetchJob } from "./fetch-job.ts";

/** Longer than the pause between autonomous and teleop in a practice match. */
const SETTLE_MS = 4000;
/** A log goes on growing while the robot is disabled. */
const REPEAT_MS = 60_000;

const isResting = ({ state, enabled, onField }: LiveStatus): boolean =>
  state === "connected" && enabled === false && !onField;

/** Fetches while a robot is disabled and off the field, and gets off the link as soon as it is not. */
export class AutomaticFetch {
  readonly #job: FetchJob;
  #dueAt: number | undefined;
  #isFetching = false;

  constructor(job: FetchJob) {
    this.#job = job;
  }

  /** To be called several times a second with the robots that are open. */
  consider(robots: LiveStatus[]): void {
    const address = this.#job.settings.automatic ? this.#addressOf(robots.find(isResting)) : undefined;
    if (address === undefined) {
      this.#dueAt = undefined;
      if (this.#isFetching) this.#job.stop();
      return;
    }
    this.#dueAt ??= performance.now() + SETTLE_MS;
    if (performance.now() < this.#dueAt || this.#job.isRunning) return;
    this.#dueAt = performance.now() + REPEAT_MS;
    this.#isFetching = true;
    void this.#job.start({ address }).then(() => (this.#isFetching = false));
  }

  /** The host that the link reached, with any port that the user gave for SSH. A simulator has no SSH of its own. */
  #addressOf(robot: LiveStatus | undefined): string | undefined {
    if (!robot?.host) return undefined;
    const { address } = this.#job.settings;
    const port = isRobotAddress(address) ? parseRobotAddress(address, SSH_PORT).port : SSH_PORT;
    const isSimulator = port === SSH_PORT && /^(127\.|::1$)/.test(robot.host);
    return isSimulator ? undefined : formatEndpoint({ host: robot.host, port });
  }
}
