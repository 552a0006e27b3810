/** This computer's steady clock, which all threads share. */
export const localUs = (): number => Number(process.hrtime.bigint() / 1000n);

/** How fast two crystals may drift apart. */
const DRIFT = 200e-6;

/** The server's clock, from the reply with the shortest round trip: load only ever delays a reply. */
export class ServerClock {
  /** Of the latest reply. */
  roundTripUs = 0;
  shortestRoundTripUs = Number.POSITIVE_INFINITY;
  /** The server's own word, with no estimate in it. Nothing until it has replied. */
  reportedUs: number | undefined;
  #offsetUs = -localUs();
  #errorUs = Number.POSITIVE_INFINITY;
  #measuredAtUs = 0;

  /** The server's time at a local time, by default now. */
  at(local = localUs()): number {
    return Math.round(local + this.#offsetUs);
  }

  addReply(sentUs: number, serverUs: number, receivedUs = localUs()): void {
    this.reportedUs = serverUs;
    this.roundTripUs = receivedUs - sentUs;
    this.shortestRoundTripUs = Math.min(this.shortestRoundTripUs, this.roundTripUs);
    const errorUs = this.roundTripUs / 2;
    const offsetUs = serverUs + errorUs - receivedUs;
    const oldErrorUs = this.#errorUs + (receivedUs - this.#measuredAtUs) * DRIFT;
    // Two readings that cannot both be true mean that the clock was set, or that a simulator was paused.
    const contradicts = Math.abs(offsetUs - this.#offsetUs) > errorUs + oldErrorUs;
    if (errorUs > oldErrorUs && !contradicts) return;
    this.#offsetUs = offsetUs;
    this.#errorUs = errorUs;
    this.#measuredAtUs = receivedUs;
  }

  /** For a server that never replies: its clock is at least as far as a time that it has stamped. */
  assumeAtLeast(serverUs: number): void {
    if (this.reportedUs === undefined && serverUs > this.at()) this.#offsetUs = serverUs - localUs();
  }
}
