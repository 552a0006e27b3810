// The tree of a source's channels. Members are made only when their row is opened.
import type { ChannelSummary, MemberShape, Result } from "../../src/server/protocol/index.ts";
import type { SignalRow } from "../feature.ts";

export interface TreeNode extends SignalRow {
  /** Unique, where the path need not be: a name may have had two types. */
  key: string;
  label: string;
  isChannel?: boolean;
  startsOpen?: boolean;
  /** The folders and channels whose names continue this one's. */
  named?: TreeNode[];
  children?: TreeNode[];
}

export interface Row {
  node: TreeNode;
  depth: number;
  position: number;
  siblings: number;
}

const natural = new Intl.Collator("en", { numeric: true, sensitivity: "base" });
const isHidden = (node: TreeNode): number => (/^[.$]/.test(node.label) ? 1 : 0);
const inOrder = (a: TreeNode, b: TreeNode): number => isHidden(a) - isHidden(b) || natural.compare(a.label, b.label);

export function buildTree({ channels, shapes }: Result<"channels">): TreeNode[] {
  const roots: TreeNode[] = [];
  const byPath = new Map<string, TreeNode>();

  function add(path: string, key: string): TreeNode {
    const slash = path.lastIndexOf("/");
    const node: TreeNode = { key, path, label: path.slice(slash + 1) || "(no name)" };
    // Nearly all of a DataLogManager log is under this one folder.
    node.startsOpen = path === "NT:";
    const parent = slash > 0 ? at(path.slice(0, slash)) : undefined;
    if (parent) parent.named ??= [];
    (parent?.named ?? roots).push(node);
    return node;
  }

  function at(path: string): TreeNode {
    const node = byPath.get(path) ?? add(path, path);
    byPath.set(path, node);
    return node;
  }

  for (const channel of channels) {
    const first = at(channel.name);
    const node = first.channel ? add(channel.name, `${channel.name}\n${channel.type}`) : first;
    Object.assign(node, { channel, shape: shapes[channel.shape], isChannel: true });
  }
  return roots.sort(inOrder);
}

export function formulaFolder(formulas: readonly { name: string; formula: string }[]): TreeNode[] {
  const shape: MemberShape = { kind: "number", type: "formula" };
  const named = formulas.map(({ name, formula }) => ({ key: formula, path: formula, label: name, shape }));
  return named.length > 0 ? [{ key: "\nformulas", path: "", label: "Formulas", named, startsOpen: true }] : [];
}

export function membersOf(shape: MemberShape | undefined, most = Infinity): [name: string, shape: MemberShape][] {
  if (shape?.kind === "record") return shape.members;
  if (shape?.kind !== "list") return [];
  return Array.from({ length: Math.min(shape.length, most) }, (_, index) => [String(index), shape.element]);
}

export const memberNode = (path: string, shape: MemberShape, channel: ChannelSummary | undefined): TreeNode => ({
  key: `${path}\n${channel?.type}\n`,
  path,
  label: path.slice(path.lastIndexOf("/") + 1),
  shape,
  channel,
});

/** More elements than anyone scrolls through; a formula reaches the rest. */
const MOST_ELEMENTS = 50_000;

export function childrenOf(node: TreeNode): TreeNode[] {
  if (node.children) return node.children;
  const named = new Map(node.named?.map((child) => [child.path, child]));
  const count: [string, MemberShape][] =
    node.shape?.kind === "list" ? [["length", { kind: "integer", type: "length" }]] : [];
  const members = [...membersOf(node.shape, MOST_ELEMENTS), ...count].map(([name, shape]) => {
    const member = { ...memberNode(`${node.path}/${name}`, shape, node.channel), label: name };
    const twin = named.get(member.path);
    // A path that is both a channel and a member means the channel.
    return twin?.channel ? twin : twin ? Object.assign(twin, member, { key: twin.key }) : member;
  });
  const taken = new Set(members);
  node.children = [...members, ...(node.named ?? []).filter((child) => !taken.has(child)).sort(inOrder)];
  return node.children;
}

export const hasChildren = (node: TreeNode): boolean =>
  node.named !== undefined || node.shape?.kind === "list" || membersOf(node.shape, 1).length > 0;

export function visibleRows(roots: TreeNode[], isOpen: (node: TreeNode) => boolean): Row[] {
  const rows: Row[] = [];
  const visit = (nodes: TreeNode[], depth: number) =>
    nodes.forEach((node, index) => {
      rows.push({ node, depth, position: index + 1, siblings: nodes.length });
      if (isOpen(node)) visit(childrenOf(node), depth + 1);
    });
  visit(roots, 0);
  return rows;
}

/** The row's type, as briefly as it can be said. */
export function typeOf({ shape, channel, isChannel }: TreeNode): string {
  const type = isChannel ? (channel?.decodedAs ?? channel?.type) : shape?.type;
  return (type ?? "").replace(/^struct:/, "");
}
