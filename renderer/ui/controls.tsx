import { CircleAlert, Info, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { Icon } from "../feature.ts";

interface ButtonProps {
  icon?: Icon;
  /** For a button that switches something on and off. */
  pressed?: boolean;
  disabled?: boolean;
  title?: string;
  onClick?(event: MouseEvent): void;
}

// A click leaves the focus where it was, so that Space still plays instead of clicking again.
const keepFocus = (event: MouseEvent): void => event.preventDefault();

export const Button = ({
  icon: ButtonIcon,
  kind,
  pressed,
  type = "button",
  children,
  ...rest
}: ButtonProps & {
  kind?: "primary" | "danger" | "quiet";
  type?: "button" | "submit";
  children: ComponentChildren;
}) => (
  <button type={type} class={`button ${kind ?? ""}`} aria-pressed={pressed} onMouseDown={keepFocus} {...rest}>
    {ButtonIcon && <ButtonIcon size={15} />}
    {children}
  </button>
);

export const IconButton = ({
  icon: ButtonIcon,
  label,
  pressed,
  ...rest
}: ButtonProps & { icon: Icon; label: string }) => (
  <button
    type="button"
    class="button quiet icon"
    aria-label={label}
    aria-pressed={pressed}
    title={label}
    onMouseDown={keepFocus}
    {...rest}
  >
    <ButtonIcon size={16} />
  </button>
);

/** A label above the one control inside it. */
export const Field = ({ label, hint, children }: { label: string; hint?: string; children: ComponentChildren }) => (
  <div class="field">
    {/* biome-ignore lint/a11y/noLabelWithoutControl: the control is the child */}
    <label>
      <span>{label}</span>
      {children}
    </label>
    {hint && <small>{hint}</small>}
  </div>
);

/** Give it a `label` unless it is inside a `Field`. */
export function Select<Value extends string>(props: {
  label?: string;
  value: Value;
  options: readonly (readonly [value: Value, text: string])[];
  onChange(value: Value): void;
}) {
  return (
    <select
      aria-label={props.label}
      value={props.value}
      onChange={(event) => props.onChange(event.currentTarget.value as Value)}
    >
      {props.options.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

const NOTICE_ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

export function Notice({ kind = "info", children }: { kind?: keyof typeof NOTICE_ICONS; children: ComponentChildren }) {
  const NoticeIcon = NOTICE_ICONS[kind];
  return (
    <div class={`notice ${kind}`} role={kind === "error" ? "alert" : undefined}>
      <NoticeIcon size={15} />
      <div>{children}</div>
    </div>
  );
}

/** What a panel shows while it has nothing: what it is for, and how to fill it. */
export const Empty = ({
  icon: EmptyIcon,
  title,
  children,
}: {
  icon: Icon;
  title: string;
  children?: ComponentChildren;
}) => (
  <div class="empty">
    <EmptyIcon size={28} />
    <strong>{title}</strong>
    <div>{children}</div>
  </div>
);

/** A titled card, as on the first screen. */
export const Section = ({ title, children }: { title: string; children: ComponentChildren }) => (
  <section class="section" aria-label={title}>
    <h2>{title}</h2>
    {children}
  </section>
);
