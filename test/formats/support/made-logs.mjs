// Driver Station and REV logs, written by the layouts alone, for the tests and the benchmark.

export const START_MS = Date.UTC(2026, 2, 28, 16, 27, 16, 750);

function labviewTime(unixMs) {
  const bytes = Buffer.alloc(16);
  bytes.writeBigInt64BE(BigInt(Math.floor(unixMs / 1000) + 2_082_844_800));
  bytes.writeBigUInt64BE((BigInt(unixMs % 1000) * 2n ** 64n + 999n) / 1000n, 8);
  return bytes;
}

const stationHeader = () => Buffer.concat([Buffer.of(0, 0, 0, 4), labviewTime(START_MS)]);

function pdhBlock(amps) {
  const block = Buffer.alloc(33, 0);
  for (let first = 0; first < 20; first += 3) {
    const word = amps.slice(first, Math.min(20, first + 3)).reduce((sum, one, i) => sum + one * 8 * 1024 ** i, 0);
    block.writeUInt32LE(word, 1 + (first / 3) * 4);
  }
  block.set(
    amps.slice(20).map((one) => one * 16),
    28,
  );
  return block;
}

function pdpBlock(amps) {
  const bits = amps.map((one, i) => (one * 8).toString(2).padStart(10, "0") + (i % 6 === 5 ? "1111" : "")).join("");
  return Buffer.from([0, ...bits.match(/.{8}/g).map((byte) => Number.parseInt(byte, 2)), 9, 9, 9]);
}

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

/** `volts: null` is lost contact. 24 currents are a PDH's, and 16 a PDP's. */
export function dslog(records) {
  const encoded = records.map(({ volts = 12.5, status = ["DSDisabled"], amps = [], loss = 0 }) => {
    const block = amps.length === 24 ? pdhBlock(amps) : amps.length === 16 ? pdpBlock(amps) : Buffer.alloc(0);
    const fixed = Buffer.from([
      7,
      loss,
      0,
      0,
      100,
      ~status.reduce((bits, name) => bits | (1 << STATUS.indexOf(name)), 0),
      50,
      0,
      0,
      0,
      0,
      0,
      0,
      block.length,
    ]);
    fixed.writeUInt16BE(volts === null ? 0xffff : volts * 256, 2);
    return Buffer.concat([fixed, block]);
  });
  return Buffer.concat([stationHeader(), ...encoded]);
}

/** Each event is its milliseconds from the start, and its text or bytes. */
export function dsevents(events) {
  const encoded = events.flatMap(([ms, text]) => {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(Buffer.byteLength(text));
    return [labviewTime(START_MS + ms), length, Buffer.from(text)];
  });
  return Buffer.concat([stationHeader(), ...encoded]);
}

export const printed = (time, text) => `<TagVersion>1 <time> ${time} <message> ${text} `;

export const reported = (time, flags, code, details, location = "", stack = "") =>
  `<TagVersion>1 <time> ${time} <count> 1 <flags> ${flags} <Code> ${code} <details> ${details} <location> ${location} <stack> ${stack}`;

export function littleEndian(value, bytes) {
  const buffer = Buffer.alloc(bytes);
  buffer.writeUIntLE(value, 0, bytes);
  return buffer;
}

export const revId = (deviceType, api, number) => (deviceType << 24) | (5 << 16) | (api << 6) | number;
export const statusApi = (index) => (46 << 4) | index;

export function revRecord(id, items) {
  const payload = Buffer.concat(items);
  return Buffer.concat([Buffer.of(0b0100, id), littleEndian(payload.length, 2), payload]);
}

export const revFirmware = (canId, data) => Buffer.concat([littleEndian(canId, 4), Buffer.from(data)]);
export const revFrame = (ms, canId, data) =>
  Buffer.concat([littleEndian(ms, 4), littleEndian(canId, 4), Buffer.from(data)]);
