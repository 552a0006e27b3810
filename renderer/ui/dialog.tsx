import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import { type ComponentChild, type ComponentChildren, Fragment } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button, IconButton, Notice } from "./controls.tsx";
import { messageOf } from "./toasts.tsx";

const current = signal<{ content: ComponentChild; key: number }>();
let opened = 0;

/** Shows a component whose root is a `Dialog`, in place of any that is open. */
export function openDialog(content: ComponentChild): void {
  current.value = { content, key: ++opened };
}

export function closeDialog(): void {
  current.value = undefined;
}

export const DialogHost = () => current.value && <Fragment key={current.value.key}>{current.value.content}</Fragment>;

/** A bare modal, which Escape or a click outside closes. */
export function Modal(props: { label: string; class?: string; children: ComponentChildren }) {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current as HTMLDialogElement;
    const before = document.activeElement as HTMLElement | null;
    dialog.showModal();
    const first = dialog.querySelector<HTMLElement>("[autofocus], .dialog-body :is(input, select, textarea, button)");
    first?.focus();
    if (first instanceof HTMLInputElement && first.role !== "combobox") first.select();
    return () => {
      dialog.close();
      before?.focus();
    };
  }, []);
  return (
    <dialog
      ref={element}
      class={props.class}
      aria-label={props.label}
      onCancel={(event) => event.target === element.current && closeDialog()}
      onPointerDown={(event) => event.target === element.current && closeDialog()}
    >
      {props.children}
    </dialog>
  );
}

interface DialogProps {
  title: string;
  wide?: boolean;
  /** The label of the main button, which Enter presses. */
  submit?: string;
  submitDisabled?: boolean;
  /** The dialog closes when this is done, unless it answers false. What it throws is shown in the dialog. */
  onSubmit?(): unknown;
  /** Further buttons, at the left of the footer. */
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Dialog({ title, wide, submit, submitDisabled, onSubmit, actions, children }: DialogProps) {
  const [error, setError] = useState<string>();
  const [busy, setBusy] = useState(false);

  async function submitted(event: Event) {
    event.preventDefault();
    if (!onSubmit || busy || submitDisabled) return;
    const shown = current.value;
    setBusy(true);
    setError(undefined);
    try {
      if ((await onSubmit()) !== false && current.value === shown) closeDialog();
    } catch (failure) {
      setError(messageOf(failure));
    }
    setBusy(false);
  }

  return (
    <Modal label={title} class={wide ? "wide" : ""}>
      <form onSubmit={submitted}>
        <div class="dialog-title">
          <h2>{title}</h2>
          <IconButton icon={X} label="Close" onClick={closeDialog} />
        </div>
        <div class="dialog-body">
          {children}
          {error && <Notice kind="error">{error}</Notice>}
        </div>
        {(submit || actions) && (
          <div class="dialog-actions">
            {actions}
            <span class="grow" />
            {submit && <Button onClick={closeDialog}>Cancel</Button>}
            {submit && (
              <Button kind="primary" type="submit" disabled={busy || submitDisabled}>
                {submit}
              </Button>
            )}
          </div>
        )}
      </form>
    </Modal>
  );
}
