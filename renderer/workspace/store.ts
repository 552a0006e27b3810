// The present workspace, and its history.
import { batch, computed, signal } from "@preact/signals";
import { screenId } from "../state/screen.ts";
import { FIRST_WORKSPACE, type Workspace } from "./document.ts";
import { arrangementOf, reconciled } from "./layout.ts";

const LONGEST_HISTORY = 200;
const GESTURE_MS = 1000;

export const workspace = signal(FIRST_WORKSPACE);
const past = signal<Workspace[]>([]);
const future = signal<Workspace[]>([]);
let lastGesture: { name?: string; at: number } = { at: 0 };

export const canUndo = computed(() => past.value.length > 0);
export const canRedo = computed(() => future.value.length > 0);

/** A step that can be undone. Changes that follow each other under one `gesture` are one step. */
export function changeWorkspace(next: Workspace, gesture?: string): void {
  if (JSON.stringify(next) === JSON.stringify(workspace.value)) return;
  const now = performance.now();
  const continues = gesture !== undefined && gesture === lastGesture.name && now - lastGesture.at < GESTURE_MS;
  lastGesture = { name: gesture, at: now };
  batch(() => {
    if (!continues) past.value = [...past.value.slice(-LONGEST_HISTORY), workspace.value];
    future.value = [];
    workspace.value = next;
    screenId.value = undefined;
  });
}

export function startWorkspace(next: Workspace): void {
  batch(() => {
    workspace.value = reconciled(next);
    past.value = [];
    future.value = [];
  });
}

/** A change that is not this window's. It is made to every step of the history, so that undo does not take it back. */
export function amendWorkspace(amend: (old: Workspace) => Workspace): void {
  batch(() => {
    workspace.value = amend(workspace.value);
    past.value = past.value.map(amend);
    future.value = future.value.map(amend);
  });
}

function travel(from: typeof past, to: typeof past): void {
  const target = from.value.at(-1);
  if (!target) return;
  lastGesture = { at: 0 };
  batch(() => {
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, workspace.value];
    // Sizes and shown tabs are no steps of their own, so they stay as they are if they can.
    const { layout } =
      arrangementOf(target.layout) === arrangementOf(workspace.value.layout) ? workspace.value : target;
    workspace.value = { ...target, layout };
    screenId.value = undefined;
  });
}

export const undo = (): void => travel(past, future);
export const redo = (): void => travel(future, past);
