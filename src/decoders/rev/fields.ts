// The signals in the 8 little-endian bytes of a REV device's CAN frame.

export interface Field {
  name: string;
  /** As a .wpilog would call it. */
  type: "boolean" | "int64" | "float" | "double";
  unit?: string;
  /** Of the frame whose data starts at `at`. Nothing when the frame says that it has no reading. */
  read(view: DataView, at: number): number | boolean | undefined;
}

interface Scaling {
  factor?: number;
  unit?: string;
  limits?: [lowest: number, highest: number];
}

/** The parts of a CAN id. URCL keeps only its low 16 bits, which lack the device's type. */
export const deviceNumberOf = (id: number): number => id & 0x3f;
export const frameIndexOf = (id: number): number => (id >> 6) & 0xf;
export const frameClassOf = (id: number): number => (id >> 10) & 0x3f;

/** Of status frames, on every device from firmware 25. */
export const STATUS_CLASS = 46;

/** Major, minor and a big-endian build, as Sparks and Servo Hubs give them. */
export const firmwareVersion = (view: DataView, at: number): string =>
  `${view.getUint8(at)}.${view.getUint8(at + 1)}.${view.getUint16(at + 2)}`;

function integer(name: string, bit: number, length: number, isSigned: boolean, scaling: Scaling): Field {
  const { factor = 1, unit, limits: [lowest, highest] = [-Infinity, Infinity] } = scaling;
  // Each field lies within four bytes.
  const byte = Math.min(bit >> 3, 4);
  const spareAbove = 32 - length - (bit - 8 * byte);
  return {
    name,
    type: factor === 1 ? "int64" : "double",
    unit,
    read(view, at) {
      const top = view.getUint32(at + byte, true) << spareAbove;
      return Math.min(highest, Math.max(lowest, (isSigned ? top >> (32 - length) : top >>> (32 - length)) * factor));
    },
  };
}

export const signed = (name: string, bit: number, length: number, scaling: Scaling = {}): Field =>
  integer(name, bit, length, true, scaling);

export const unsigned = (name: string, bit: number, length: number, scaling: Scaling = {}): Field =>
  integer(name, bit, length, false, scaling);

export const float = (name: string, bit: number, { unit }: Scaling = {}): Field => ({
  name,
  type: "float",
  unit,
  read: (view, at) => view.getFloat32(at + bit / 8, true),
});

export const flags = (firstBit: number, names: readonly string[]): Field[] =>
  names.map((name, i) => ({
    name,
    type: "boolean",
    read: (view, at) => ((view.getUint8(at + ((firstBit + i) >> 3)) >> ((firstBit + i) & 7)) & 1) === 1,
  }));

/** REV's converter puts faults and warnings in folders. */
export const pathOf = ({ name }: Field): string => name.replace(/^.*(FAULT|WARNING)$/, "$1/$&");
