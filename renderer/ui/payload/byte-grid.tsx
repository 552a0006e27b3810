import { useEffect } from "preact/hooks";
import type { InspectedMember, Inspection } from "../../../src/server/protocol/decoding.ts";
import { counted } from "../format.ts";
import { useVirtualRows } from "../virtual-rows.ts";

const ROW_HEIGHT = 22;
const BYTES_PER_ROW = 8;

interface Props {
  sample: NonNullable<Inspection["sample"]>;
  lit?: InspectedMember;
  /** Where decoding stopped. */
  failedAt?: number;
  onPoint(offset: number | undefined): void;
  onPick(offset: number | undefined): void;
}

const hex = (byte: number): string => byte.toString(16).padStart(2, "0");
const printable = (byte: number): string => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·");

function offsetOf({ target }: Event): number | undefined {
  const offset = (target as HTMLElement).dataset.offset;
  return offset === undefined ? undefined : Number(offset);
}

export function ByteGrid({ sample: { bytes, size }, lit, failedAt, onPoint, onPick }: Props) {
  const list = useVirtualRows(Math.ceil(bytes.length / BYTES_PER_ROW), ROW_HEIGHT);
  const focusAt = lit && lit.end > lit.start ? lit.start : failedAt;
  useEffect(() => {
    // Never scroll the bytes away from under the pointer.
    if (focusAt === undefined || list.scroller.ref.current?.matches(":hover")) return;
    list.scrollTo(Math.floor(focusAt / BYTES_PER_ROW), true);
  }, [focusAt, list.page]);

  function classOf(offset: number): string {
    const isLit = lit && offset >= lit.start && offset < lit.end;
    const fate = offset === failedAt ? "failed" : failedAt !== undefined && offset > failedAt ? "unread" : "";
    return `${isLit ? "lit " : ""}${fate}`;
  }

  const starts = Array.from({ length: list.end - list.first }, (_, row) => (list.first + row) * BYTES_PER_ROW);
  return (
    // biome-ignore lint/a11y: a shortcut for the pointer; the keys reach every member through the tree
    <section
      class="byte-grid present-text mono"
      aria-label="Bytes"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys must be able to scroll it
      tabIndex={0}
      onClick={(event) => onPick(offsetOf(event))}
      onPointerOver={(event) => onPoint(offsetOf(event))}
      onPointerLeave={() => onPoint(undefined)}
      {...list.scroller}
    >
      <div {...list.body}>
        {starts.map((start) => {
          const row = [...bytes.subarray(start, start + BYTES_PER_ROW)];
          const cells = (spell: (byte: number) => string) =>
            row.map((byte, index) => (
              <span key={start + index} class={classOf(start + index)} data-offset={start + index}>
                {spell(byte)}
              </span>
            ));
          return (
            <div class="byte-row" key={start}>
              <span class="byte-offset muted">{start}</span>
              <span class="byte-hex">{cells(hex)}</span>
              <span class="byte-text muted">{cells(printable)}</span>
            </div>
          );
        })}
      </div>
      {size > bytes.length && <p class="muted padded">and {counted(size - bytes.length, "more byte")}</p>}
    </section>
  );
}

/** Where the lit member lies, bit by bit for a bit-field. */
export function BitsOfMember({ bytes, member }: { bytes: Uint8Array; member?: InspectedMember }) {
  if (!member) return <div class="member-place muted">Point at a member to light its bytes.</div>;
  const { start, end, masks = [] } = member;
  const place = end - start === 1 ? `byte ${start}` : `bytes ${start} to ${end - 1}`;
  return (
    <div class="member-place">
      <strong class="ellipsis">{member.name || "value"}</strong>
      <span class="muted">{end > start ? place : "has no bytes in this payload"}</span>
      {masks.map((mask, index) => (
        <span class="member-bits present-picture mono" key={start + index}>
          {[7, 6, 5, 4, 3, 2, 1, 0].map((bit) => (
            <span key={bit} class={(mask >> bit) & 1 ? "lit" : "muted"}>
              {(bytes[start + index] >> bit) & 1}
            </span>
          ))}
        </span>
      ))}
    </div>
  );
}
