import type { WpilogWriter } from "../../wpilog/writer.ts";
import { POWER_BOARDS } from "./power.ts";

/** From bit 0 of the status byte, in which a clear bit is true. */
const STATUS = [
  "RobotDisabled",
  "RobotAuto",
  "RobotTeleop",
  "DSDisabled",
  "DSAuto",
  "DSTeleop",
  "Watchdog",
  "Brownout",
];
const [DS_DISABLED, DS_AUTO, DS_TELEOP, BROWNOUT] = [1 << 3, 1 << 4, 1 << 5, 1 << 7];

/** What the status and the voltage add up to, as bits in this order. Each is written when it changes. */
const STATE = ["Contact", "Mode/Enabled", "Mode/Autonomous", "Mode/Test"];
const [CONTACT, ENABLED, AUTONOMOUS, TEST] = [1, 2, 4, 8];

/** Higher values are the Driver Station's marks for having no reading. */
const HIGHEST_VOLTS = 20;

/** An entry that is started by its first sample, and again by the first after a gap. */
class Entry {
  readonly #writer: WpilogWriter;
  readonly #start: [name: string, type: string, metadata: string];
  #id: number | undefined;
  #isOpen = false;
  #last?: number;

  constructor(writer: WpilogWriter, name: string, type: string, unit?: string) {
    this.#writer = writer;
    this.#start = [`/DSLog/${name}`, type, unit ? JSON.stringify({ unit }) : ""];
  }

  idAt(timeUs: number): number {
    if (!this.#isOpen) this.#id = this.#writer.start(...this.#start, timeUs, this.#id);
    this.#isOpen = true;
    return this.#id as number;
  }

  get isOpen(): boolean {
    return this.#isOpen;
  }

  setDouble(timeUs: number, value: number, repeats: boolean): void {
    if (repeats || !this.#isOpen || value !== this.#last) this.#writer.appendDouble(this.idAt(timeUs), timeUs, value);
    this.#last = value;
  }

  finish(timeUs: number): void {
    if (this.#isOpen) this.#writer.finish(this.#id as number, timeUs);
    this.#isOpen = false;
  }
}

function stateOf(status: number, hasContact: boolean, before: number): number {
  if (!hasContact) return 0;
  // The Driver Station says "disabled" throughout a brownout, although the match goes on.
  if (status & BROWNOUT && before & ENABLED) return before;
  if (status & DS_DISABLED) return CONTACT;
  return CONTACT | ENABLED | (status & DS_AUTO ? AUTONOMOUS : status & DS_TELEOP ? 0 : TEST);
}

function areSame(amps: Float32Array, others: Float32Array): boolean {
  for (let i = 0; i < amps.length; i++) if (amps[i] !== others[i]) return false;
  return true;
}

/** Writes what a .dslog's records say, under /DSLog/. */
export class DriverStationSignals {
  readonly #writer: WpilogWriter;
  readonly #entries: Entry[] = [];
  readonly #voltage: Entry;
  readonly #tripTime: Entry;
  readonly #packetLoss: Entry;
  readonly #cpu: Entry;
  readonly #can: Entry;
  readonly #currents: Entry;
  readonly #status: Entry[];
  readonly #state: Entry[];
  readonly #repeats: boolean;
  #lastStatus = 0;
  #lastState: number | undefined;
  #amps = new Float32Array(0);
  #lastAmps = new Float32Array(0);
  #ampBytes = new Uint8Array(0);

  constructor(writer: WpilogWriter, repeats: boolean) {
    this.#writer = writer;
    this.#repeats = repeats;
    this.#voltage = this.#entry("BatteryVoltage", "double", "V");
    this.#tripTime = this.#entry("TripTimeMS", "double", "ms");
    this.#packetLoss = this.#entry("PacketLoss", "double");
    this.#cpu = this.#entry("CPUUtilization", "double");
    this.#can = this.#entry("CANUtilization", "double");
    this.#currents = this.#entry("PowerDistributionCurrents", "float[]", "A");
    this.#status = STATUS.map((name) => this.#entry(`Status/${name}`, "boolean"));
    this.#state = STATE.map((name) => this.#entry(name, "boolean"));
  }

  write(view: DataView, at: number, timeUs: number): void {
    const repeats = this.#repeats;
    const volts = view.getUint16(at + 2) / 256;
    if (volts < HIGHEST_VOLTS) this.#voltage.setDouble(timeUs, volts, true);
    else this.#voltage.finish(timeUs);
    // One signal has every record, with contact or without, so that the log's extent stays as it is.
    this.#tripTime.setDouble(timeUs, view.getUint8(at) / 2, true);
    this.#packetLoss.setDouble(timeUs, Math.min(1, Math.max(0, view.getInt8(at + 1) / 25)), repeats);
    this.#cpu.setDouble(timeUs, view.getUint8(at + 4) / 200, repeats);
    this.#can.setDouble(timeUs, view.getUint8(at + 6) / 200, repeats);

    const status = ~view.getUint8(at + 5);
    const before = this.#lastState;
    const wanted = repeats || before === undefined ? ~0 : status ^ this.#lastStatus;
    if (wanted !== 0) this.#writeBits(this.#status, status, wanted, timeUs);
    this.#lastStatus = status;
    const state = stateOf(status, volts < HIGHEST_VOLTS, before ?? 0);
    if (state !== before) this.#writeBits(this.#state, state, before === undefined ? ~0 : state ^ before, timeUs);
    this.#lastState = state;
  }

  writeCurrents(view: DataView, at: number, blockLength: number, timeUs: number): void {
    const board = POWER_BOARDS.get(blockLength);
    if (board) {
      if (this.#amps.length !== board.channels) {
        this.#amps = new Float32Array(board.channels);
        this.#lastAmps = new Float32Array(board.channels).fill(Number.NaN);
        this.#ampBytes = new Uint8Array(this.#amps.buffer);
      }
      board.read(view, at, this.#amps);
      if (!this.#repeats && this.#currents.isOpen && areSame(this.#amps, this.#lastAmps)) return;
      this.#lastAmps.set(this.#amps);
      this.#writer.append(this.#currents.idAt(timeUs), timeUs, this.#ampBytes);
    } else {
      this.#currents.finish(timeUs);
    }
  }

  /** Nothing is known from here until the next record. */
  interrupt(timeUs: number): void {
    for (const entry of this.#entries) entry.finish(timeUs);
    this.#lastState = undefined;
  }

  #writeBits(entries: Entry[], bits: number, wanted: number, timeUs: number): void {
    for (let bit = 0; bit < entries.length; bit++) {
      if ((wanted >> bit) & 1) this.#writer.appendBoolean(entries[bit].idAt(timeUs), timeUs, ((bits >> bit) & 1) === 1);
    }
  }

  #entry(name: string, type: string, unit?: string): Entry {
    const entry = new Entry(this.#writer, name, type, unit);
    this.#entries.push(entry);
    return entry;
  }
}
