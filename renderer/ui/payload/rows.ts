import type { InspectedMember } from "../../../src/server/protocol/decoding.ts";

export interface MemberRow extends InspectedMember {
  /** Unique among the rows. */
  path: string;
}

export const isGroup = (member: InspectedMember): boolean => member.text === undefined;

export function rowsOf(members: InspectedMember[]): MemberRow[] {
  const parents: string[] = [];
  const uses = new Map<string, number>();
  return members.map((member) => {
    const parent = parents[member.depth - 1];
    const plain = parent ? `${parent}/${member.name}` : member.name;
    const earlier = uses.get(plain) ?? 0;
    uses.set(plain, earlier + 1);
    parents[member.depth] = earlier > 0 ? `${plain}\n${earlier}` : plain;
    return { ...member, path: parents[member.depth] };
  });
}

/** Without the rows inside closed groups. */
export function visibleRows(rows: MemberRow[], closed: ReadonlySet<string>): MemberRow[] {
  let hiddenBelow = Number.POSITIVE_INFINITY;
  return rows.filter(({ depth, path }) => {
    if (depth > hiddenBelow) return false;
    hiddenBelow = closed.has(path) ? depth : Number.POSITIVE_INFINITY;
    return true;
  });
}

/** The narrowest member that a byte belongs to. */
export function memberAtByte(rows: MemberRow[], offset: number): MemberRow | undefined {
  const size = (row: MemberRow): number => row.end - row.start + (isGroup(row) ? 0.5 : 0);
  return rows
    .filter(({ start, end }) => start <= offset && offset < end)
    .reduce<MemberRow | undefined>((best, row) => (best && size(best) <= size(row) ? best : row), undefined);
}
