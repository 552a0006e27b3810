// What dockview shows in its tabs, headers and panes.
import { useComputed } from "@preact/signals";
import { Ellipsis, LayoutDashboard, Plus, TriangleAlert, X } from "lucide-preact";
import { useErrorBoundary, useMemo, useState } from "preact/hooks";
import { type MenuItem, type PanelType, panelType, panelTypes } from "../feature.ts";
import { isPhone } from "../state/device.ts";
import { Button, Empty, Field, IconButton } from "../ui/controls.tsx";
import { Dialog, openDialog } from "../ui/dialog.tsx";
import { isSignalDrag, signalDrop } from "../ui/drag.ts";
import { openMenu } from "../ui/menu.tsx";
import { explain, type SavedPanel } from "./document.ts";
import { groupsOf, shownTab } from "./layout.ts";
import {
  activatePanel,
  addPanel,
  closePanel,
  findPanel,
  movePanel,
  renamePanel,
  titleOf,
  updatePanel,
} from "./panels.ts";
import { workspace } from "./store.ts";

type Maximize = { onMaximize(id: string): void };

export function RenameDialog({ panel }: { panel: SavedPanel }) {
  const [title, setTitle] = useState(titleOf(panel));
  return (
    <Dialog title="Rename panel" submit="Rename" onSubmit={() => renamePanel(panel.id, title)}>
      <Field label="Name">
        <input value={title} onInput={(event) => setTitle(event.currentTarget.value)} />
      </Field>
    </Dialog>
  );
}

function panelMenu(id: string, maximize: (id: string) => void): MenuItem[] {
  const panel = findPanel(id);
  if (!panel) return [];
  const groups = groupsOf(workspace.value.layout);
  const neighbour = groups.find(({ tabs }) => tabs.includes(id))?.tabs.find((tab) => tab !== id);
  const others = groups.filter(({ tabs }) => !tabs.includes(id)).flatMap((group) => findPanel(shownTab(group)) ?? []);
  const arranging: MenuItem[] = [
    { label: "Maximize or restore", run: () => maximize(id) },
    "separator",
    { label: "Split to the right", disabled: !neighbour, run: () => movePanel(id, "right", neighbour ?? "") },
    { label: "Split downwards", disabled: !neighbour, run: () => movePanel(id, "below", neighbour ?? "") },
    ...others.map((other) => ({ label: `Join ${titleOf(other)}`, run: () => movePanel(id, "tab", other.id) })),
  ];
  return [
    { label: "Rename…", run: () => openDialog(<RenameDialog panel={panel} />) },
    { label: "Duplicate", run: () => addPanel(panel.type, panel.state, { placement: "tab", beside: id }) },
    ...(isPhone.value ? [] : arranging),
    "separator",
    { label: "Close", icon: X, run: () => closePanel(id) },
  ];
}

export const addPanelMenu = (beside?: string): MenuItem[] =>
  panelTypes().map(({ type, title, icon }) => ({
    label: title,
    icon,
    run: () => addPanel(type, undefined, beside === undefined ? undefined : { placement: "tab", beside }),
  }));

export function Tab({ id, onMaximize }: { id: string } & Maximize) {
  const panel = useComputed(() => findPanel(id)).value;
  if (!panel) return null;
  const TypeIcon = panelType(panel.type)?.icon ?? TriangleAlert;
  // The tab around this has the role and the keys; the header's menu offers all of this to the keyboard.
  return (
    <span
      aria-hidden="true"
      onDblClick={() => onMaximize(id)}
      onContextMenu={(event) => openMenu(event, panelMenu(id, onMaximize))}
      onAuxClick={(event) => event.button === 1 && closePanel(id)}
      onDragEnter={(event) => isSignalDrag(event) && activatePanel(id)}
    >
      <TypeIcon size={14} />
      {titleOf(panel)}
      <span
        class="dock-close"
        aria-hidden="true"
        title="Close"
        onPointerDown={(event) => event.preventDefault()}
        onClick={(event) => {
          event.preventDefault();
          closePanel(id);
        }}
      >
        <X size={13} />
      </span>
    </span>
  );
}

export const GroupActions = ({ shownPanel, onMaximize }: { shownPanel(): string | undefined } & Maximize) => (
  <>
    <IconButton icon={Plus} label="Add a tab" onClick={(event) => openMenu(event, addPanelMenu(shownPanel()))} />
    <IconButton
      icon={Ellipsis}
      label="Panel options"
      onClick={(event) => openMenu(event, panelMenu(shownPanel() ?? "", onMaximize))}
    />
  </>
);

export const NoPanels = () => (
  <Empty icon={LayoutDashboard} title="No panels">
    <div class="row wrap centered">
      {panelTypes().map(({ type, title, icon }) => (
        <Button key={type} icon={icon} onClick={() => addPanel(type)}>
          {title}
        </Button>
      ))}
    </div>
  </Empty>
);

function PanelBody({ panel, type }: { panel: SavedPanel; type: PanelType<unknown> }) {
  const state = useMemo(() => type.restore(panel.state ?? {}), [panel.state]);
  return (
    <type.component id={panel.id} state={state} update={(change, gesture) => updatePanel(panel.id, change, gesture)} />
  );
}

export function PanelHost({ id }: { id: string }) {
  const panel = useComputed(() => findPanel(id)).value;
  const type = panel && panelType(panel.type);
  const [error, retry] = useErrorBoundary();
  const accept = type?.accept;
  const drop = signalDrop(accept && (async (paths) => updatePanel(id, await accept(paths))));
  if (!panel) return null;
  return (
    <section class="panel" aria-label={titleOf(panel)} data-panel={id} tabIndex={-1} {...drop}>
      {!type ? (
        <Empty icon={TriangleAlert} title={`This version of Pitscope has no “${panel.type}” panel`}>
          It stays in the workspace as it is.
        </Empty>
      ) : error ? (
        <Empty icon={TriangleAlert} title="This panel cannot be shown">
          <p>{explain(error)}</p>
          <Button onClick={retry}>Try again</Button>
        </Empty>
      ) : (
        <PanelBody panel={panel} type={type} />
      )}
    </section>
  );
}
