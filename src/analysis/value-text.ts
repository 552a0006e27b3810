import type { Shape, Value } from "../decoders/contract.ts";
import { toHex } from "../decoders/values.ts";
import { isLeaf } from "../recording/members/shapes.ts";

const LONGEST_TEXT = 2000;
const LONGEST_SUMMARY = 120;

export function shortened(text: string, longest = LONGEST_TEXT): string {
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}

function summary(value: Value | undefined, shape: Shape | undefined): string {
  if (typeof value === "number" && !Number.isInteger(value)) return String(Number(value.toPrecision(4)));
  if (value === undefined || value === null || isLeaf(value)) return valueText(value ?? null, shape);
  const parts: string[] = [];
  let length = 0;
  for (const [name, member] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    if (length > LONGEST_SUMMARY) break;
    const inner =
      shape?.kind === "list" ? shape.element : shape?.kind === "record" ? shape.members.get(String(name)) : undefined;
    const part = Array.isArray(value) ? summary(member, inner) : `${name}: ${summary(member, inner)}`;
    length += part.length + 2;
    parts.push(part);
  }
  return Array.isArray(value) ? `[${parts.join(", ")}]` : `{${parts.join(", ")}}`;
}

/** A leaf exactly, an enum by its name, and a record or list in brief. */
export function valueText(value: Value, shape?: Shape): string {
  if (value instanceof Uint8Array) return shortened(toHex(value.subarray(0, LONGEST_TEXT)));
  if (typeof value === "string") return shortened(value);
  if (value === null || isLeaf(value)) return shape?.labels?.[String(value)] ?? String(value);
  return shortened(summary(value, shape), LONGEST_SUMMARY);
}
