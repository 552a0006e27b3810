// A .revlog has no header. Its records are a .wpilog's without their timestamps, and hold CAN frames.
import type { TranscodeJob } from "../../contract.ts";
import { cutMessage, damageMessage, FileWindow, PIECE_BYTES } from "../../transcode/file-window.ts";
import { readUnsigned } from "../../wpilog/records.ts";
import { WpilogWriter } from "../../wpilog/writer.ts";
import { DeviceSignals } from "./devices.ts";

const [FIRMWARE, STATUS] = [1, 2];
/** By the record's id: how long its items are, and where their CAN id is. */
const ITEMS = new Map([
  [FIRMWARE, { bytes: 10, idAt: 0 }],
  [STATUS, { bytes: 16, idAt: 4 }],
]);
/** The maker's number, in the third byte of a CAN id. */
const REV = 5;
const LARGEST_RECORD = 5 << 20;
const MOST_UNKNOWN_IN_A_ROW = 64;

interface Header {
  id: number;
  start: number;
  end: number;
}

function headerAt(window: FileWindow, position: number): Header | undefined {
  const widths = window.reach(position, 1) < 0 ? 0 : window.bytes[window.reach(position, 1)];
  const [idWidth, sizeWidth] = [(widths & 3) + 1, ((widths >> 2) & 3) + 1];
  const at = window.reach(position, 1 + idWidth + sizeWidth);
  if (at < 0) return undefined;
  const start = position + 1 + idWidth + sizeWidth;
  const end = start + readUnsigned(window.bytes, at + 1 + idWidth, sizeWidth);
  return { id: readUnsigned(window.bytes, at + 1, idWidth), start, end };
}

/** Whether this is a record of frames, whole or not, whose first is from a REV device. */
function holdsFrames(window: FileWindow, header: Header | undefined): boolean {
  const items = header && ITEMS.get(header.id);
  if (!header || !items) return false;
  const size = header.end - header.start;
  if (size === 0 || size % items.bytes !== 0 || size > LARGEST_RECORD) return false;
  const at = window.reach(header.start + items.idAt + 2, 1);
  return at < 0 || window.bytes[at] === REV;
}

/** Any bytes pass for a record of an unknown id, so those count only if they lead to frames, or to the very end. */
function isSound(window: FileWindow, first: Header): boolean {
  let header: Header | undefined = first;
  for (let count = 0; header && count < MOST_UNKNOWN_IN_A_ROW; count++) {
    if (holdsFrames(window, header)) return count > 0 || header.end <= window.size;
    const size = header.end - header.start;
    if (size > LARGEST_RECORD || (header.id === 0 && size === 0) || size % (ITEMS.get(header.id)?.bytes ?? 1) !== 0)
      return false;
    if (header.end >= window.size) return header.end === window.size;
    header = headerAt(window, header.end);
  }
  return true;
}

export function* transcode({ files, warn, progress }: TranscodeJob): Generator<Uint8Array> {
  const window = new FileWindow(files[0]);
  const writer = new WpilogWriter("REV status log");
  const signals = new DeviceSignals(writer);
  const startsFrames = (position: number): boolean => {
    const header = headerAt(window, position);
    return holdsFrames(window, header) && (header as Header).end <= window.size;
  };
  let hasFrames = false;

  for (let position = 0; position < window.size; ) {
    const header = headerAt(window, position);
    const swallowsFrames = ({ id, end }: Header): boolean =>
      !ITEMS.has(id) && window.search(position + 1, startsFrames, end) < end;
    if (!header || !isSound(window, header) || swallowsFrames(header)) {
      const next = window.search(position + 1, startsFrames);
      const isCut = next === window.size && (!header || holdsFrames(window, header));
      if (isCut) warn("cut", cutMessage("The log", position));
      else warn("damaged", damageMessage("The log", position, next));
      hasFrames ||= isCut && header !== undefined;
      position = next;
      continue;
    }
    const items = ITEMS.get(header.id);
    for (let item = header.start; items && item < header.end; item += items.bytes) {
      const at = window.reach(item, items.bytes);
      const { view } = window;
      const canId = view.getUint32(at + items.idAt, true);
      if (window.bytes[at + items.idAt + 2] !== REV) {
        warn("damaged", damageMessage("The log", item, item + items.bytes));
        continue;
      }
      hasFrames = true;
      if (header.id === FIRMWARE) signals.writeFirmware(canId, view, at + 4);
      else if (!signals.writeStatus(canId, view.getUint32(at, true) * 1000, view, at + 8))
        warn("frames", `The frame at offset ${item} has the unknown CAN id 0x${canId.toString(16)}, and was left out`);
      if (writer.pending < PIECE_BYTES) continue;
      progress(item / window.size);
      yield writer.take();
    }
    position = header.end;
  }
  if (!hasFrames) throw new Error("it holds no frame of a REV device, so it is no .revlog");
  yield writer.take();
}
