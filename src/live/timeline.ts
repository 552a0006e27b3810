import { localUs, type ServerClock } from "../networktables/server-clock.ts";

/** A clock beyond this tells the date, not the time since a start. */
const LONGEST_UPTIME_US = 86_400e6;
/** A stamp further ahead of the robot's clock than this is a stray. */
const STRAY_US = 3600e6;
const TOLERANCE_US = 300_000;
const DRIFT = 1e-3;

/** Lays the robot's runs end to end: stored time is robot time plus an offset, which grows when its clock goes back. */
export class Timeline {
  offsetUs = 0;
  /** The latest robot time on a value of this run, strays aside. */
  #newestUs = 0;
  #horizonUs = 0;
  #clock: ServerClock | undefined;
  #lastEventUs = 0;
  #loss: { localUs: number; robotUs: number; certainUs: number } | undefined;

  /** The robot's present in stored time. It runs on while the link is down. */
  nowUs(): number | undefined {
    return this.#clock && this.#clock.at() + this.offsetUs;
  }

  /** When the robot was last heard before the latest loss, on its own clock. */
  get lostAtRobotUs(): number | undefined {
    return this.#loss?.robotUs;
  }

  noteValue(robotUs: number): void {
    if (robotUs > this.#newestUs && robotUs < this.#horizonUs) this.#newestUs = robotUs;
  }

  /** To be called at least once a second while connected. */
  advance(): void {
    if (this.#clock?.reportedUs !== undefined) this.#horizonUs = this.#clock.at() + STRAY_US;
    else this.#clock?.assumeAtLeast(this.#newestUs);
  }

  connect(clock: ServerClock): { atUs: number; restarted: boolean } {
    const loss = this.#loss;
    let restarted = false;
    if (loss) {
      const awayUs = localUs() - loss.localUs;
      const expectedUs = loss.robotUs + awayUs;
      clock.assumeAtLeast(expectedUs);
      const robotUs = clock.at();
      const toleranceUs = TOLERANCE_US + clock.roundTripUs + awayUs * DRIFT;
      const wentBack = robotUs + clock.roundTripUs < loss.certainUs;
      // After a short run and a long wait, a new clock is already past the old one, but far from where that would be.
      const startedMeanwhile = robotUs < expectedUs - toleranceUs && robotUs < awayUs + toleranceUs;
      restarted = wentBack || startedMeanwhile;
      if (restarted) {
        const endUs = Math.max(loss.robotUs, this.#newestUs) + 2;
        // Even a value from the new run's first instant must follow the old run.
        const runStartUs = robotUs < LONGEST_UPTIME_US ? 0 : robotUs;
        this.offsetUs += Math.round(Math.max(expectedUs - robotUs, endUs - runStartUs));
        this.#newestUs = 0;
      }
    }
    this.#clock = clock;
    this.#horizonUs = Number.MAX_SAFE_INTEGER;
    this.advance();
    this.#lastEventUs = Math.max(clock.at() + this.offsetUs, this.#lastEventUs);
    return { atUs: this.#lastEventUs, restarted };
  }

  /** Returns where the gap begins: what the robot did during the last `lagUs` never arrived either. */
  lose(heardAtUs: number, lagUs: number): number {
    const robotUs = this.#clock?.at(heardAtUs) ?? 0;
    const newestUs = Math.min(this.#newestUs, this.#clock?.at() ?? 0);
    this.#loss = { localUs: heardAtUs, robotUs, certainUs: Math.max(newestUs, this.#clock?.reportedUs ?? 0) };
    this.#lastEventUs = Math.max(Math.max(robotUs - lagUs, newestUs + 1) + this.offsetUs, this.#lastEventUs);
    return this.#lastEventUs;
  }
}
