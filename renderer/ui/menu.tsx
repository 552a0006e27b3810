import { signal } from "@preact/signals";
import { Check, ChevronLeft, ChevronRight } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { MenuItem } from "../feature.ts";
import { attempt } from "./toasts.tsx";

type OpenMenu = { x: number; y: number; items: MenuItem[]; returnTo: Element | null; parent?: OpenMenu };

const current = signal<OpenMenu>();

/** At the pointer for a right click; otherwise under the element that was pressed, or that is given. */
export function openMenu(from: Event | Element, items: MenuItem[]): void {
  if (from instanceof Event) {
    from.preventDefault();
    from.stopPropagation();
  }
  const box = (from instanceof Event ? (from.currentTarget as Element) : from).getBoundingClientRect();
  const atPointer = from instanceof MouseEvent && from.type === "contextmenu";
  const tidy = items.filter((item, i) => item !== "separator" || (i > 0 && (items[i + 1] ?? item) !== "separator"));
  if (tidy.length === 0) return;
  current.value = {
    x: atPointer ? from.clientX : box.left,
    y: atPointer ? from.clientY : box.bottom + 2,
    items: tidy,
    returnTo: document.activeElement,
  };
}

function close(): void {
  const returnTo = current.value?.returnTo;
  current.value = undefined;
  if (returnTo instanceof HTMLElement) returnTo.focus();
}

function Entry({ item, menu }: { item: Exclude<MenuItem, "separator">; menu: OpenMenu }) {
  const action = "run" in item ? item : undefined;
  const EntryIcon = action?.checked ? Check : item.icon;
  const choose = () => {
    if ("items" in item) {
      current.value = { ...menu, items: item.items, parent: menu };
    } else {
      close();
      void attempt(item.run);
    }
  };
  const role =
    action?.checked === undefined
      ? { role: "menuitem" as const }
      : { role: "menuitemcheckbox" as const, "aria-checked": action.checked };
  return (
    <button
      type="button"
      {...role}
      aria-haspopup={action ? undefined : "menu"}
      disabled={action?.disabled}
      onClick={choose}
      onKeyDown={(event) => event.key === "ArrowRight" && !action && choose()}
      onPointerMove={(event) => event.currentTarget.focus()}
    >
      <span class="menu-icon">{EntryIcon && <EntryIcon size={15} />}</span>
      <span class="grow ellipsis">{item.label}</span>
      {action ? action.hint && <span class="muted">{action.hint}</span> : <ChevronRight size={14} />}
    </button>
  );
}

export function MenuHost() {
  const menu = current.value;
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const list = element.current;
    if (!menu || !list) return undefined;
    list.showPopover();
    list.style.left = `${Math.max(4, Math.min(menu.x, innerWidth - list.offsetWidth - 4))}px`;
    list.style.top = `${Math.max(4, Math.min(menu.y, innerHeight - list.offsetHeight - 4))}px`;
    list.querySelector<HTMLElement>("button:enabled:not(.menu-back)")?.focus();
    const closeIfOutside = (event: Event) => list.contains(event.target as Node) || close();
    addEventListener("pointerdown", closeIfOutside, true);
    return () => removeEventListener("pointerdown", closeIfOutside, true);
  }, [menu]);
  if (!menu) return null;

  const back = () => {
    current.value = menu.parent ?? menu;
  };
  function onKeyDown(event: KeyboardEvent) {
    event.stopPropagation();
    const entries = [...(element.current?.querySelectorAll<HTMLElement>("button:enabled") ?? [])];
    const at = entries.indexOf(document.activeElement as HTMLElement);
    const target = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (target !== undefined) entries.at(target % entries.length)?.focus();
    else if (event.key === "Escape" || event.key === "Tab") close();
    else if (event.key === "ArrowLeft") back();
    else return;
    event.preventDefault();
  }

  return (
    <div
      class="menu"
      role="menu"
      popover="manual"
      ref={element}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => event.preventDefault()}
    >
      {menu.parent && (
        <button type="button" role="menuitem" class="menu-back muted" onClick={back}>
          <ChevronLeft size={15} /> Back
        </button>
      )}
      {menu.items.map((item, index) =>
        item === "separator" ? <hr key={index} /> : <Entry key={`${index}${item.label}`} item={item} menu={menu} />,
      )}
    </div>
  );
}
