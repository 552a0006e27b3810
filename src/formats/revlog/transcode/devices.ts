import {
  deviceNumberOf,
  type Field,
  firmwareVersion,
  frameClassOf,
  frameIndexOf,
  pathOf,
  STATUS_CLASS,
} from "../../../decoders/rev/fields.ts";
import { ENCODER_FRAMES, SERVO_HUB_FRAMES, SPARK_FRAMES } from "../../../decoders/rev/frames.ts";
import type { WpilogWriter } from "../../wpilog/writer.ts";

const encoderVersion = (view: DataView, at: number): string => [5, 4, 3].map((i) => view.getUint8(at + i)).join(".");

/** By the device type in a CAN id. */
const DEVICES = new Map([
  [2, { name: "Spark", frames: SPARK_FRAMES, version: firmwareVersion }],
  [7, { name: "Encoder", frames: ENCODER_FRAMES, version: encoderVersion }],
  [12, { name: "ServoHub", frames: SERVO_HUB_FRAMES, version: firmwareVersion }],
]);

const deviceOf = (canId: number) => DEVICES.get((canId >> 24) & 0x1f);

/** Writes REV devices' frames as the entries that REV's own converter makes of them. */
export class DeviceSignals {
  readonly #writer: WpilogWriter;
  readonly #entries = new Map<string, number>();
  readonly #frames = new Map<number, { field: Field; entry: number }[]>();

  constructor(writer: WpilogWriter) {
    this.#writer = writer;
  }

  writeFirmware(canId: number, view: DataView, at: number): void {
    const version = deviceOf(canId)?.version(view, at);
    if (version) this.#writer.appendText(this.#entry(canId, "FIRMWARE", "string"), 0, version);
  }

  /** False for a frame that REV's definitions do not cover. */
  writeStatus(canId: number, timeUs: number, view: DataView, at: number): boolean {
    const signals = this.#frames.get(canId) ?? this.#openFrame(canId);
    if (!signals) return false;
    for (const { field, entry } of signals) {
      const value = field.read(view, at) as number;
      if (field.type === "boolean") this.#writer.appendBoolean(entry, timeUs, Boolean(value));
      else if (field.type === "int64") this.#writer.appendInteger(entry, timeUs, value);
      else if (field.type === "float") this.#writer.appendFloat(entry, timeUs, value);
      else this.#writer.appendDouble(entry, timeUs, value);
    }
    return true;
  }

  #openFrame(canId: number): { field: Field; entry: number }[] | undefined {
    const fields = frameClassOf(canId) === STATUS_CLASS ? deviceOf(canId)?.frames[frameIndexOf(canId)] : undefined;
    const signals = fields?.map((field) => ({
      field,
      entry: this.#entry(canId, pathOf(field), field.type, field.unit),
    }));
    if (signals) this.#frames.set(canId, signals);
    return signals;
  }

  #entry(canId: number, path: string, type: string, unit?: string): number {
    const name = `REV/${deviceOf(canId)?.name}-${deviceNumberOf(canId)}/${path}`;
    const entry = this.#entries.get(name) ?? this.#writer.start(name, type, unit ? JSON.stringify({ unit }) : "");
    this.#entries.set(name, entry);
    return entry;
  }
}
