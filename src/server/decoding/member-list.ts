import type { ChannelDecoder, Leaf, Span, Trace } from "../../decoders/contract.ts";
import { toHex } from "../../decoders/values.ts";
import type { InspectedMember } from "../protocol/decoding.ts";

const MOST_MEMBERS = 20_000;
const LONGEST_TEXT = 500;

function textOf(value: Leaf | null): string {
  if (value instanceof Uint8Array) return value.length === 0 ? "no bytes" : toHex(value.subarray(0, LONGEST_TEXT));
  return typeof value === "string" ? JSON.stringify(value.slice(0, LONGEST_TEXT)) : String(value);
}

/** Collects what a decoder reports as the inspector's rows. A plug-in may report anything, so nothing is trusted. */
export class MemberList implements Trace {
  readonly members: InspectedMember[] = [];
  leftOut = 0;
  readonly #size: number;
  readonly #most: number;
  readonly #describe: ChannelDecoder["describe"];
  /** Without a row for the payload's own record, and past the limit. */
  readonly #open: (InspectedMember | undefined)[] = [];
  #reached = 0;

  /** `share` is its part of the limit, where one answer has several lists. */
  constructor(payloadSize: number, describe: ChannelDecoder["describe"], share = 1) {
    this.#most = Math.ceil(MOST_MEMBERS * share);
    this.#size = payloadSize;
    this.#describe = describe;
  }

  enter(name: string, type: string, start: number): void {
    const isRoot = name === "" && this.#open.length === 0;
    this.#open.push(isRoot ? undefined : this.#add(name, type, { start, end: start }));
  }

  leave(end: number): void {
    const member = this.#open.pop();
    if (member) member.end = Math.max(member.start, this.#inside(end));
  }

  leaf(name: string, type: string, value: Leaf | null, span: Span): void {
    const member = this.#add(name, type, span);
    if (!member) return;
    const isAside = member.name.startsWith("(");
    const text = isAside && typeof value === "string" ? value : textOf(value);
    const label = Number.isInteger(value) || typeof value === "bigint" ? this.#labelsOf(member)?.[text] : undefined;
    member.text = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : label ? `${text} (${label})` : text;
    if (Array.isArray(span.masks)) member.masks = span.masks.slice(0, member.end - member.start).map(Number);
  }

  /** After a failure: the records and lists that it happened in end where decoding got to. */
  abandon(): void {
    for (const member of this.#open.splice(0)) {
      if (member) Object.assign(member, { end: Math.max(member.start, this.#reached), unfinished: true });
    }
  }

  #inside(offset: number): number {
    return Math.min(Math.max(Math.trunc(offset) || 0, 0), this.#size);
  }

  #labelsOf({ name }: InspectedMember): Readonly<Record<string, string>> | undefined {
    const path = this.#open.flatMap((parent) => parent?.name ?? []);
    return this.#describe?.(name === "" ? path : [...path, name])?.labels;
  }

  #add(name: string, type: string, span: Span): InspectedMember | undefined {
    const start = this.#inside(span.start);
    const end = Math.max(start, this.#inside(span.end));
    this.#reached = Math.max(this.#reached, end);
    if (this.members.length === this.#most) {
      this.leftOut++;
      return undefined;
    }
    const depth = (this.#open.at(-1)?.depth ?? -1) + 1;
    const member = { name: String(name), type: String(type), depth, start, end };
    this.members.push(member);
    return member;
  }
}
