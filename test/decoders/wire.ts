// Bytes as they come off a socket or a serial port, written without the decoders' own code.
import fc from "fast-check";
import { decodePayload } from "../../src/decoders/messages.ts";
import { pvaDescription, pvaUpdate } from "../../src/simulator/encoders/pva.ts";
import { spinelValueIs } from "../../src/simulator/encoders/spinel.ts";
import { bytesOf, printed } from "./channel.ts";

export const joined = (...parts) =>
  Uint8Array.from(Buffer.concat(parts.map((part) => (typeof part === "string" ? bytesOf(part) : part))));

export const HDLC = { options: { framing: "hdlc" } };

/** Escapes what OpenThread escapes. */
export function hdlc(frame) {
  let crc = 0xffff;
  for (const byte of frame) {
    const mixed = (crc ^ byte ^ ((crc ^ byte) << 4)) & 0xff;
    crc = (crc >> 8) ^ (mixed << 8) ^ (mixed << 3) ^ (mixed >> 4);
  }
  const escaped = [...frame, ~crc & 0xff, (~crc >> 8) & 0xff].flatMap((byte) =>
    [0x7e, 0x7d, 0x11, 0x13, 0xf8].includes(byte) ? [0x7d, byte ^ 0x20] : [byte],
  );
  return Uint8Array.of(0x7e, ...escaped, 0x7e);
}

export const rssi = (dbm) => hdlc(spinelValueIs(38, "c", [dbm]));

/** What a server sends, in one byte order. */
export function pvaServer(little = true) {
  const u32 = (value) => {
    const bytes = Buffer.alloc(4);
    bytes.writeUInt32BE(value);
    return little ? bytes.reverse() : bytes;
  };
  const header = (flags, command, size) =>
    joined(Uint8Array.of(0xca, 2, flags | (little ? 0x40 : 0xc0), command), u32(size));
  const message = (command, ...parts) => joined(header(0, command, joined(...parts).length), ...parts);
  const reply = (command, id, ...parts) => message(command, u32(id), ...parts);
  return {
    header,
    message,
    reply,
    hello: joined(header(1, 2, 0), message(1, "00000100 ff7f 00"), message(9, "ff")),
    start: (id, shape, command = 13) => reply(command, id, "08 ff", pvaDescription(shape, little)),
    update: (id, shape, changes) => reply(13, id, "00", pvaUpdate(shape, changes, little)),
    got: (id, shape, changes) => reply(10, id, "00 ff", pvaUpdate(shape, changes, little).subarray(0, -1)),
    /** A message in segments of `size` bytes. */
    segments(whole, size) {
      const count = Math.ceil((whole.length - 8) / size);
      return Array.from({ length: count }, (_, i) => {
        const part = whole.subarray(8 + i * size, 8 + (i + 1) * size);
        return joined(header((i < count - 1 ? 0x10 : 0) | (i > 0 ? 0x20 : 0), whole[3], part.length), part);
      });
    },
  };
}

export const GAUGE = { structure: { value: "double", unit: "string", raw: { array: "ubyte" } } };

/** A connection with one of everything, and data that looks like a header. */
export function pvaSession(little) {
  const server = pvaServer(little);
  const [first, ...rest] = server.segments(server.update(2, GAUGE, { value: 2.5, unit: "kilopascal" }), 7);
  return joined(
    server.hello,
    server.start(1, GAUGE),
    server.reply(13, 2, "08 ff fd0101", pvaDescription(GAUGE, little)),
    server.update(1, GAUGE, { value: 1.5, raw: [...server.hello] }),
    first,
    server.header(1, 3, 0x01020304),
    ...rest,
    server.reply(10, 3, "08 ff fe0101"),
    server.got(3, GAUGE, { value: 3.5 }),
    server.reply(20, 4, "00 ff 20 07"),
    server.update(1, GAUGE, { unit: "V" }),
    server.reply(13, 1, "10 ff"),
  );
}

export const RADIO_SESSION = joined(
  rssi(-60),
  rssi(0x7e),
  hdlc(spinelValueIs(2, "U", ["OPENTHREAD/~}"])).subarray(1),
  hdlc(spinelValueIs(34, "A(C)", [[0x11, 0x13, 0x7d]])),
);

export const cutPoints = fc.array(fc.nat(), { maxLength: 30, size: "max" });

export function cutAt(bytes, points) {
  const ends = [...points.map((point) => point % (bytes.length + 1)), bytes.length].sort((a, b) => a - b);
  return ends.map((end, i) => bytes.subarray(ends[i - 1] ?? 0, end));
}

export const cutEvery = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));

/** The messages of the payloads, and why some were left out. Each payload's memory is reused, as the engine's is. */
export function feed(decoder, ...payloads) {
  const problems = [];
  const values = payloads.flatMap((payload) => {
    const lent = Uint8Array.from(payload);
    const messages = decodePayload(decoder, lent, (error) => problems.push(error.message));
    lent.fill(0xaa);
    return printed(messages);
  });
  return { values, problems };
}
