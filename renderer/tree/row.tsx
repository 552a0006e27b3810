import { ChevronRight, EllipsisVertical, Info, TriangleAlert } from "lucide-preact";
import type { HeldValue } from "../../src/server/protocol/index.ts";
import { features } from "../feature.ts";
import { formatHeld } from "../ui/format.ts";
import { hasChildren, type TreeNode, typeOf } from "./nodes.ts";
import { Highlighted } from "./use-search.tsx";

interface RowContentProps {
  node: TreeNode;
  value?: HeldValue;
  /** Present in search results, which show the whole path. */
  highlight?: readonly number[];
  onToggle(): void;
  onMenu(event: Event): void;
}

const keepToItself = (event: Event): void => event.stopPropagation();

function Value({ node, value }: Pick<RowContentProps, "node" | "value">) {
  for (const feature of features) {
    const editor = feature.rowEditor?.(node, value);
    if (editor)
      return (
        // biome-ignore lint/a11y/noStaticElementInteractions: only keeps the editor's double clicks from plotting the row
        <span class="tree-editor" onDblClick={keepToItself}>
          {editor}
        </span>
      );
  }
  if (!value) return null;
  const isSummary = node.shape?.kind === "record" || node.shape?.kind === "list";
  const tone = isSummary
    ? "summary muted"
    : value.number === undefined
      ? "text"
      : node.shape?.kind === "boolean"
        ? value.number
          ? "good"
          : "muted"
        : "";
  return (
    <span class={`tree-value present-text number ellipsis ${tone}`} title={value.text}>
      {formatHeld(value)}
    </span>
  );
}

export function RowContent({ node, value, highlight, onToggle, onMenu }: RowContentProps) {
  const problem = node.isChannel ? node.channel?.problem : undefined;
  const remark = problem ?? (node.isChannel ? node.channel?.note : undefined);
  const about = [node.path, node.isChannel && node.channel?.type, node.isChannel && node.channel?.metadata, remark];
  // The arrow keys and the menu key do for the keyboard what these two icons do for a pointer.
  return (
    <>
      <span
        class="tree-twisty"
        aria-hidden="true"
        onDblClick={keepToItself}
        onClick={(event) => {
          keepToItself(event);
          onToggle();
        }}
      >
        {hasChildren(node) && <ChevronRight size={14} />}
      </span>
      <span class={`tree-name ellipsis ${highlight ? "from-start" : ""}`} title={about.filter(Boolean).join("\n")}>
        {highlight ? <Highlighted text={node.path} indexes={highlight} /> : node.label}
      </span>
      <span class="tree-facts">
        {remark && (
          <span class={`tree-remark ${problem ? "warning" : "muted"}`} role="img" aria-label={remark} title={remark}>
            {problem ? <TriangleAlert size={13} /> : <Info size={13} />}
          </span>
        )}
        <span class="tree-type muted">
          <span class="ellipsis">{typeOf(node)}</span>
        </span>
        <Value node={node} value={value} />
      </span>
      <span class="tree-more" aria-hidden="true" title="Actions" onClick={onMenu} onDblClick={keepToItself}>
        <EllipsisVertical size={14} />
      </span>
    </>
  );
}
