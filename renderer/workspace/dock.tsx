// Shows the workspace in dockview, and writes back what the user rearranges.
import "dockview/dist/styles/dockview.css";
import "./dock.css";
import { effect, untracked } from "@preact/signals";
import { createDockview, type DockviewApi, type GroupPanelPartInitParameters } from "dockview";
import { type ComponentChild, render } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isPhone } from "../state/device.ts";
import { fromDock, toDock } from "./dock-format.ts";
import { GroupActions, NoPanels, PanelHost, Tab } from "./dock-parts.tsx";
import { arrangementOf, flattened, geometryOf, groupsOf, reconciled, shownTab } from "./layout.ts";
import { activatePanel, activePanelId, closePanel, findPanel, titleOf } from "./panels.ts";
import { changeWorkspace, workspace } from "./store.ts";

let dock: DockviewApi | undefined;

export function toggleMaximized(id: string): void {
  const panel = dock?.getPanel(id);
  if (dock?.hasMaximizedGroup()) dock.exitMaximizedGroup();
  else if (panel) dock?.maximizeGroup(panel);
}

/** What dragging its edges does, for the keyboard. */
export function resizePanel(id: string, byPixels: number): void {
  const group = dock?.getPanel(id)?.group.api;
  group?.setSize({ width: group.width + byPixels, height: group.height + byPixels });
}

/** A piece of the page that dockview places. */
function part<Parameters>(
  className: string,
  start: (parameters: Parameters, show: (content: ComponentChild) => void) => void,
) {
  const element = document.createElement("div");
  element.className = className;
  return {
    element,
    init: (parameters: Parameters) => start(parameters, (content) => render(content, element)),
    dispose: () => render(null, element),
  };
}

function create(container: HTMLElement, isFlat: boolean): DockviewApi {
  return createDockview(container, {
    theme: { name: "pitscope", className: "dockview-theme-dark", dndTabIndicator: "line" },
    disableFloatingGroups: true,
    disableDnd: isFlat,
    defaultTabComponent: "tab",
    createComponent: ({ id }) =>
      part<GroupPanelPartInitParameters>("dock-content", ({ api }, show) => {
        const showIfVisible = () => show(api.isVisible ? <PanelHost id={id} /> : null);
        api.onDidVisibilityChange(showIfVisible);
        showIfVisible();
      }),
    createTabComponent: ({ id }) => part("dock-tab", (_, show) => show(<Tab id={id} onMaximize={toggleMaximized} />)),
    createRightHeaderActionComponent: (group) =>
      part("dock-actions", (_, show) =>
        show(<GroupActions shownPanel={() => group.activePanel?.id} onMaximize={toggleMaximized} />),
      ),
    createWatermarkComponent: () => part("dock-content", (_, show) => show(<NoPanels />)),
  });
}

/** In a group with more tabs than fit, a restored layout would leave the shown one out of sight. */
function revealShownTabs(container: HTMLElement): void {
  for (const tab of container.querySelectorAll(".dv-active-tab"))
    tab.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** A flat dock shows all panels as tabs, and leaves the saved arrangement as it is, for a larger screen. */
function connect(api: DockviewApi, container: HTMLElement, isFlat: boolean): () => void {
  const titleFor = (id: string) => {
    const panel = findPanel(id);
    return panel ? titleOf(panel) : id;
  };
  const docked = () => reconciled({ ...workspace.peek(), layout: fromDock(api.toJSON()) }).layout;
  let applying = false;
  let shownGeometry = "";

  const stopShowing = effect(() => {
    const activeId = activePanelId.value;
    const layout = isFlat ? flattened(workspace.value.layout, activeId) : workspace.value.layout;
    untracked(() => {
      applying = true;
      if (geometryOf(layout) !== shownGeometry) {
        shownGeometry = geometryOf(layout);
        if (layout) api.fromJSON(toDock(layout, container.clientWidth, container.clientHeight, titleFor));
        else api.clear();
      }
      for (const id of groupsOf(layout).map(shownTab)) {
        const panel = api.getPanel(id);
        if (panel && panel.group.activePanel !== panel) panel.api.setActive();
      }
      const active = api.getPanel(activeId ?? "");
      if (active?.api.isVisible && api.activePanel !== active) active.api.setActive();
      for (const panel of api.panels) if (panel.title !== titleFor(panel.id)) panel.api.setTitle(titleFor(panel.id));
      applying = false;
      requestAnimationFrame(() => revealShownTabs(container));
    });
  });

  api.onDidActivePanelChange(() => {
    const id = api.activePanel?.id;
    // Later, because a drag that rearranges panels must be written back first.
    if (!applying && id) setTimeout(() => api.activePanel?.id === id && activatePanel(id));
  });
  api.onDidLayoutChange(() => {
    if (api.hasMaximizedGroup()) return;
    if (isFlat) {
      for (const { id } of workspace.value.panels) if (!api.getPanel(id)) closePanel(id);
      return;
    }
    const panels = workspace.value.panels.filter(({ id }) => api.getPanel(id));
    const next = reconciled({ ...workspace.value, panels, layout: docked() });
    const rearranged = arrangementOf(next.layout) !== arrangementOf(workspace.value.layout);
    shownGeometry = geometryOf(next.layout);
    if (rearranged) changeWorkspace(next);
    else if (JSON.stringify(next) !== JSON.stringify(workspace.value)) workspace.value = next;
  });
  return stopShowing;
}

export function Dock() {
  const container = useRef<HTMLDivElement>(null);
  const isFlat = isPhone.value;
  useLayoutEffect(() => {
    const element = container.current as HTMLElement;
    const api = create(element, isFlat);
    api.layout(element.clientWidth, element.clientHeight);
    dock = api;
    const disconnect = connect(api, element, isFlat);
    return () => {
      disconnect();
      api.dispose();
      dock = undefined;
    };
  }, [isFlat]);
  return <div class="dock" ref={container} />;
}
