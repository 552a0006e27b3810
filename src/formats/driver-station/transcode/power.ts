// The power block of a .dslog's record: the board's CAN id, then its channels' currents.

/** Fills `amps` from the block at `at`. */
type ReadCurrents = (view: DataView, at: number, amps: Float32Array) => void;

/** Three channels to a little-endian word, then the four small channels a byte each. */
const readRevPdh: ReadCurrents = (view, at, amps) => {
  for (let channel = 0; channel < 20; channel++) {
    const word = view.getUint32(at + 1 + 4 * Math.floor(channel / 3), true);
    amps[channel] = ((word >>> (10 * (channel % 3))) & 0x3ff) / 8;
  }
  for (let channel = 20; channel < 24; channel++) amps[channel] = view.getUint8(at + 8 + channel) / 16;
};

/** Six channels to each eight bytes, the most significant bit first. */
const readCtrePdp: ReadCurrents = (view, at, amps) => {
  for (let channel = 0; channel < 16; channel++) {
    const bit = 64 * Math.floor(channel / 6) + 10 * (channel % 6);
    amps[channel] = ((view.getUint16(at + 1 + (bit >> 3)) >> (6 - (bit & 7))) & 0x3ff) / 8;
  }
};

/** By the length of their block. */
export const POWER_BOARDS = new Map([
  [33, { channels: 24, read: readRevPdh }],
  [25, { channels: 16, read: readCtrePdp }],
]);
