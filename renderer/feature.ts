// How the page is extended: each `features/NAME/feature.tsx` has a `Feature` as its default export.
import type { ComponentChildren, ComponentType } from "preact";
import type { ChannelSummary, HeldValue, MemberShape } from "../src/server/protocol/index.ts";

/** An icon of lucide-preact. */
export type Icon = ComponentType<{ size?: number; class?: string }>;

export interface Feature {
  /** Where its items come among the others'. The built-in features are below 100, the default. */
  order?: number;
  /** Runs once, before the page is first drawn. */
  start?(): void;
  /** Each made by `definePanel`. */
  panels?: PanelType<unknown>[];
  /** What can take the place of the workspace for a while. */
  screens?: Screen[];
  commands?: Command[];
  /** What it opens of the files and folders that are dropped, picked or named. */
  openers?: Opener[];
  /** Entries for the context menu of a row of the tree. */
  rowActions?(row: SignalRow): MenuItem[];
  /** What to show in place of a row's value; nothing leaves the value as it is. */
  rowEditor?(row: SignalRow, value: HeldValue | undefined): ComponentChildren;
  toolbar?: ComponentType;
  statusBar?: ComponentType;
  /** A section of the first screen. Use `Section`. */
  welcome?: ComponentType;
  /** Shown in a plot panel while nothing is plotted. */
  overview?: ComponentType;
  /** A strip just above the timeline. */
  strip?: ComponentType;
}

/** A file or a folder that the user handed to the window. */
export interface Given {
  name: string;
  /** On the engine's machine. A browser hides it. */
  path?: string;
  /** The contents of a file that was dropped, or picked in the browser's own dialog. */
  file?: File;
  /** Unix milliseconds. */
  modifiedAt?: number;
  /** Only a folder has this. One that was named, not dropped, lists only its folders and logs. */
  list?(): Promise<Given[]>;
}

export interface Opener {
  /** The first feature to claim an item gets it. Only the opener of logs has none: it takes what is left. */
  claims?(item: Given, beside: boolean): boolean | Promise<boolean>;
  /** With `beside`, the user wants what is open to stay. What it throws is shown. */
  open(items: Given[], beside: boolean): Promise<void>;
}

export interface Screen {
  id: string;
  title: string;
  icon: Icon;
  component: ComponentType;
  available(): boolean;
  /** It is about no one source, so it has the whole window. */
  fillsWindow?: boolean;
}

export interface Command {
  id: string;
  title: string;
  icon?: Icon;
  /** Such as `Ctrl+Shift+O`, `Space` or `F`. Ctrl is Command on a Mac. The first is shown, but never Enter or Space beside a robot. */
  keys?: string[];
  /** Also listed in the toolbar's main menu. */
  inMenu?: boolean;
  /** While false, the command is greyed out or not listed, and its keys do nothing. */
  available?(): boolean;
  /** What it throws or rejects with is shown to the user. */
  run(): unknown;
}

export type MenuItem =
  | { label: string; icon?: Icon; hint?: string; checked?: boolean; disabled?: boolean; run(): unknown }
  | { label: string; icon?: Icon; items: MenuItem[] }
  | "separator";

/** A folder, channel or member in the tree of the active source. */
export interface SignalRow {
  path: string;
  /** The channel that the row is, or is a member of. A folder has none. */
  channel?: ChannelSummary;
  shape?: MemberShape;
}

export interface PanelProps<State> {
  id: string;
  state: State;
  /** Saves, as a step that can be undone. Changes that follow each other under one `gesture` are one step. */
  update(change: (state: State) => State, gesture?: string): void;
}

export interface PanelType<State> {
  /** Stored in workspaces, so it never changes. */
  type: string;
  title: string;
  icon: Icon;
  /** Where a new one goes; beside the others by default. */
  placement?: Placement;
  /** Checks state that came from a file, and throws when it is wrong. A new panel's state is made from `{}`. */
  restore(saved: unknown): State;
  /** Mounted only while the panel is in sight. */
  component: ComponentType<PanelProps<State>>;
  /** Present when rows of the tree can be dropped on the panel. Answers with the change that adds them. */
  accept?(paths: string[]): Promise<(state: State) => State>;
  /** Whether a row's menu offers "Add to" this panel. */
  suits?(row: SignalRow): boolean;
  /** Whether the panel is offered when the row is double-clicked or dragged. */
  isMadeFor?(row: SignalRow): boolean;
}

export type Placement = "tab" | "right" | "below";

export const definePanel = <State>(panel: PanelType<State>): PanelType<unknown> =>
  panel as unknown as PanelType<unknown>;

export const features: Feature[] = [];

export const panelTypes = (): PanelType<unknown>[] => features.flatMap((feature) => feature.panels ?? []);

export const panelType = (type: string): PanelType<unknown> | undefined =>
  panelTypes().find((panel) => panel.type === type);
