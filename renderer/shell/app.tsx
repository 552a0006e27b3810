import "./shell.css";
import { computed, useComputed } from "@preact/signals";
import { engineState, session } from "../engine/client.ts";
import { shownScreen } from "../state/screen.ts";
import { activeSource, hasSource } from "../state/sources.ts";
import { readTimeUs } from "../state/time.ts";
import { Sidebar } from "../tree/sidebar.tsx";
import { Notice } from "../ui/controls.tsx";
import { DialogHost } from "../ui/dialog.tsx";
import { MenuHost } from "../ui/menu.tsx";
import { ToastHost } from "../ui/toasts.tsx";
import { loadedName } from "../workspace/autosave.ts";
import { Dock } from "../workspace/dock.tsx";
import { Contributions, Guarded } from "./contributions.tsx";
import { Toolbar } from "./toolbar.tsx";
import { Welcome } from "./welcome.tsx";

function Banners() {
  const sourceError = useComputed(() => !activeSource.value?.question && activeSource.value?.error).value;
  return (
    <div class="banners">
      {engineState.value === "lost" && (
        <Notice kind="error">
          {session.value
            ? "Pitscope's engine has stopped answering, so nothing here is current. Reconnecting…"
            : "Cannot reach Pitscope's engine. Check that it is running, and that this address is the whole one that it printed."}
        </Notice>
      )}
      {sourceError && <Notice kind="error">{sourceError}</Notice>}
    </div>
  );
}

/** The latest values of a robot that has gone, or whose engine has, are no longer its present ones. */
const showsStaleValues = computed(() => {
  const link = activeSource.value?.link;
  return link && (link.state === "lost" || engineState.value === "lost") && readTimeUs.value === undefined;
});

function Stage() {
  const screen = shownScreen.value;
  if (screen) return <Guarded key={screen.id} item={screen.component} />;
  return loadedName.value ? <Dock key={loadedName.value} /> : <div class="grow" />;
}

const Workbench = () => (
  <main class={showsStaleValues.value ? "workbench stale" : "workbench"}>
    <h1 class="visually-hidden">Pitscope</h1>
    <Sidebar />
    <div class="stage">
      <Stage />
      <Contributions to="strip" />
    </div>
  </main>
);

function Main() {
  const screen = shownScreen.value;
  if (screen?.fillsWindow) return <Guarded key={screen.id} item={screen.component} />;
  if (hasSource.value) return <Workbench />;
  return session.value ? <Welcome /> : <main class="grow" />;
}

export const App = () => (
  <>
    <Toolbar />
    <Banners />
    <Main />
    <footer class="status-bar">
      <Contributions to="statusBar" />
    </footer>
    <DialogHost />
    <MenuHost />
    <ToastHost />
  </>
);
