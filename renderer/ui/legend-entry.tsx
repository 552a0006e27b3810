import "./legend.css";
import { X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { MenuItem } from "../feature.ts";
import { type Color, cssColor } from "./colors.ts";
import { startSignalDrag } from "./drag.ts";
import { openMenu } from "./menu.tsx";

const LETTER_PX = 6.2;

/** The swatch, the gaps and the cross. */
const TRIMMINGS_PX = 48;
const MOST_LETTERS = 56;

export const LegendList = ({ valueWidth = 85, children }: { valueWidth?: number; children: ComponentChildren }) => (
  <ul class="legend" aria-label="Legend" style={{ "--value-width": `${valueWidth + TRIMMINGS_PX}px` }}>
    {children}
  </ul>
);

interface LegendEntryProps {
  path: string;
  name: string;
  color: Color;
  /** The swatch is a line with these dashes, or without them a block. */
  dash?: number[];
  hidden?: boolean;
  isOnRight?: boolean;
  value: string;
  exactValue?: string;
  tone?: "muted" | "error";
  menu(): MenuItem[];
  onRemove(): void;
  children?: ComponentChildren;
}

/** A signal, its value as text, and its menu. */
export function LegendEntry(props: LegendEntryProps) {
  const { path, dash } = props;
  const letters = Math.min(props.name.length, MOST_LETTERS) + (props.isOnRight ? 3 : 0);
  const showMenu = (event: Event) =>
    openMenu(event, [...props.menu(), { label: "Remove", icon: X, hint: "Del", run: props.onRemove }]);
  return (
    <li class={props.hidden ? "hidden" : ""} style={{ "--name-width": `${Math.round(letters * LETTER_PX)}px` }}>
      <button
        type="button"
        aria-haspopup="menu"
        title={path}
        draggable
        onDragStart={(event) => startSignalDrag(event, [path])}
        onClick={showMenu}
        onContextMenu={showMenu}
        onKeyDown={(event) => event.key === "Delete" && props.onRemove()}
      >
        <svg width="14" height="10" aria-hidden="true" style={{ color: cssColor(props.color) }}>
          {dash ? (
            <path d="M0 5h14" stroke="currentColor" stroke-width="3" stroke-dasharray={dash.join(" ") || undefined} />
          ) : (
            <rect width="14" height="10" rx="2" fill="currentColor" />
          )}
        </svg>
        <span class="legend-name ellipsis from-start">
          <bdi>{props.name}</bdi>
        </span>
        {props.isOnRight && <span class="legend-side" title="On the right axis" />}{" "}
        <span class={`legend-value number ellipsis ${props.tone ?? ""}`} title={props.exactValue ?? props.value}>
          {props.value}
        </span>
      </button>
      <span class="legend-remove" aria-hidden="true" title="Remove" onClick={props.onRemove}>
        <X size={13} />
      </span>
      {props.children}
    </li>
  );
}
