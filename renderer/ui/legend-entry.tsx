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

/** More entries than this are easier to read in columns. */
const MOST_IN_A_FLOW = 4;

const nameWidth = (letters: number): string => `${Math.round(Math.min(letters, MOST_LETTERS) * LETTER_PX)}px`;

export function LegendList({
  names,
  valueWidth = 85,
  children,
}: {
  names: string[];
  valueWidth?: number;
  children: ComponentChildren;
}) {
  const longest = Math.max(0, ...names.map(({ length }) => length));
  return (
    <ul
      class={names.length > MOST_IN_A_FLOW ? "legend columns" : "legend"}
      aria-label="Legend"
      style={{ "--name-width": nameWidth(longest), "--value-width": `${valueWidth + TRIMMINGS_PX}px` }}
    >
      {children}
    </ul>
  );
}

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
  const letters = props.name.length + (props.isOnRight ? 3 : 0);
  const showMenu = (event: Event) =>
    openMenu(event, [...props.menu(), { label: "Remove", icon: X, hint: "Del", run: props.onRemove }]);
  return (
    <li class={props.hidden ? "hidden" : ""} style={{ "--name-width": nameWidth(letters) }}>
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
        <span
          class={`legend-value present-text number ellipsis ${props.tone ?? ""}`}
          title={props.exactValue ?? props.value}
        >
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
