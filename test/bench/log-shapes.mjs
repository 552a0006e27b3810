// Logs unlike make-log.mjs's, of about 200 MB, so that nothing is tuned to one generator.
import { closeSync, openSync, writeSync } from "node:fs";

const width = (value) => Math.max(1, Math.ceil(Math.log2(value + 1) / 8));
const counted = (text) => Buffer.concat([Buffer.from(Uint32Array.of(text.length).buffer), Buffer.from(text)]);
const short = (text) => [text.length, ...Buffer.from(text)];

class LogFile {
  buffer = Buffer.alloc(1 << 22);
  at = this.buffer.write("WPILOG\x00\x01\x00\x00\x00\x00", "latin1");
  lastId = 0;

  constructor(path) {
    this.file = openSync(path, "w");
  }

  record(id, timeUs, payload) {
    if (this.at + payload.length + 17 > this.buffer.length) this.flush();
    const fields = [id, payload.length, timeUs];
    const widths = fields.map(width);
    this.buffer[this.at++] = (widths[0] - 1) | ((widths[1] - 1) << 2) | ((widths[2] - 1) << 4);
    for (let i = 0; i < 3; i++) this.at = this.buffer.writeUIntLE(fields[i], this.at, widths[i]);
    this.buffer.set(payload, this.at);
    this.at += payload.length;
  }

  start(name, type) {
    const id = Buffer.from(Uint32Array.of(++this.lastId).buffer);
    this.record(0, 0, Buffer.concat([Buffer.of(0), id, counted(name), counted(type), counted("")]));
    return this.lastId;
  }

  startMany(count, type) {
    return Array.from({ length: count }, (_, i) => this.start(`/Group${i % 100}/Value${i}`, type));
  }

  flush() {
    for (let done = 0; done < this.at; ) done += writeSync(this.file, this.buffer, done, this.at - done);
    this.at = 0;
  }
}

const scratch = Buffer.alloc(8);
const double = (value) => scratch.writeDoubleLE(value) && scratch;
const loopUs = (n) => 1_000_000 + n * 20_000;

export const oneWideArray = (columns, rows) => ({
  write(log) {
    const id = log.start("/Cloud", "double[]");
    for (let n = 0; n < rows; n++)
      log.record(id, loopUs(n), Buffer.from(new Float64Array(columns).fill(n + 0.1).buffer));
  },
});

/** Each has the signal to ask for, how many samples that must give, and perhaps a target in floors. */
export const SHAPES = [
  {
    name: "20,000 channels",
    signal: "/Group7/Value7",
    count: 600,
    write(log) {
      const ids = log.startMany(20_000, "double");
      for (let n = 0; n < 600; n++) for (const id of ids) log.record(id, loopUs(n), double(n + id));
    },
  },
  {
    name: "1-byte records, each with its own time",
    signal: "/Group7/Value7",
    count: 250_000,
    write(log) {
      const ids = log.startMany(100, "boolean");
      const bits = [Buffer.of(0), Buffer.of(1)];
      for (let n = 0; n < 250_000; n++) for (const id of ids) log.record(id, 1e6 + n * 1000 + id, bits[n % 2]);
    },
  },
  {
    name: "1 MB records",
    signal: "/Cloud/70000",
    count: 200,
    ...oneWideArray(125_000, 200),
  },
  {
    name: "time out of order",
    signal: "/Group7/Value7",
    count: 40_000,
    write(log) {
      const ids = log.startMany(300, "double");
      const jitter = (n, id) => (Math.imul(n * 300 + id, 0x9e3779b1) >>> 0) % 900_000;
      for (let n = 0; n < 40_000; n++) for (const id of ids) log.record(id, loopUs(n) + jitter(n, id), double(n + id));
    },
  },
  {
    name: "a pvAccess monitor of a million updates",
    signal: "/Gauge/value",
    count: 1_000_000,
    times: 7,
    write(log) {
      const [gauge, others] = [log.start("/Gauge", "pva:monitor"), log.startMany(12, "double")];
      log.record(gauge, 1_000_000, Buffer.of(0x80, 0, 2, ...short("value"), 0x43, ...short("severity"), 0x22));
      const update = Buffer.of(1, 0b010, ...double(0), 0);
      for (let n = 0; n < 1_000_000; n++) {
        update.writeDoubleLE(n, 2);
        log.record(gauge, 1e6 + n * 1000, update);
        for (const id of others) log.record(id, 1e6 + n * 1000, double(n + 0.1));
      }
    },
  },
];

/** As a converter writes: all of one channel, then all of the next. */
export const channelByChannel = (channels, rows) => ({
  write(log) {
    for (const id of log.startMany(channels, "double"))
      for (let n = 0; n < rows; n++) log.record(id, loopUs(n), double(n + id));
  },
});

export function writeShape(shape, path) {
  const log = new LogFile(path);
  shape.write(log);
  log.flush();
  closeSync(log.file);
}
