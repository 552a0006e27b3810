import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import { Button, IconButton, Notice } from "./controls.tsx";

type Toast = { text: string; kind: "info" | "warning" | "error"; actions: { label: string; run(): unknown }[] };

const toasts = signal<Toast[]>([]);

function dismiss(gone: Toast): void {
  toasts.value = toasts.value.filter((other) => other !== gone);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** A short message that goes by itself. One that repeats shows once. */
export function toast(text: string, kind: Toast["kind"] = "info", actions: Toast["actions"] = []): void {
  const added = { text, kind, actions };
  toasts.value = [...toasts.peek().filter((other) => other.text !== text), added].slice(-4);
  setTimeout(() => dismiss(added), kind === "info" && actions.length === 0 ? 4000 : 12_000);
}

/** Runs what a user asked for, and tells them if it fails. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    toast(messageOf(error), "error");
  }
}

export const ToastHost = () => (
  <div class="toasts" role="status">
    {toasts.value.map((shown) => (
      <div class="toast" key={shown.text}>
        <Notice kind={shown.kind}>
          {shown.text}
          {shown.actions.length > 0 && (
            <div class="row wrap toast-actions">
              {shown.actions.map(({ label, run }) => (
                <Button
                  key={label}
                  onClick={() => {
                    dismiss(shown);
                    void attempt(run);
                  }}
                >
                  {label}
                </Button>
              ))}
            </div>
          )}
        </Notice>
        <IconButton icon={X} label="Dismiss" onClick={() => dismiss(shown)} />
      </div>
    ))}
  </div>
);
