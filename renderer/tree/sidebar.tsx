import "./tree.css";
import { useComputed } from "@preact/signals";
import { ChevronsDownUp, Search } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import { channels } from "../state/channels.ts";
import { hasDrawer, isDrawerOpen } from "../state/device.ts";
import { activeRoles } from "../state/roles.ts";
import { activeSource } from "../state/sources.ts";
import { prefer, preferences } from "../state/theme.ts";
import { IconButton } from "../ui/controls.tsx";
import { trackPointer } from "../ui/drag.ts";
import { attempt } from "../ui/toasts.tsx";
import { formulas } from "../workspace/formulas.ts";
import { plotPaths } from "../workspace/panels.ts";
import { Drawer } from "./drawer.tsx";
import { buildTree, formulaFolder } from "./nodes.ts";
import { searchSignals } from "./search.ts";
import { openRows, Tree } from "./tree.tsx";
import { useSearch } from "./use-search.tsx";

const MOST_MATCHES = 500;
const NARROWEST = 200;
const WIDEST = 700;

export function toggleSidebar(): void {
  if (hasDrawer.value) isDrawerOpen.value = !isDrawerOpen.value;
  else prefer({ sidebarHidden: !preferences.value.sidebarHidden });
}

export function focusSearch(): void {
  if (hasDrawer.value) isDrawerOpen.value = true;
  else prefer({ sidebarHidden: false });
  requestAnimationFrame(() => document.querySelector<HTMLInputElement>(".sidebar-search input")?.select());
}

function Resizer({ width }: { width: number }) {
  const resize = (to: number) => prefer({ sidebarWidth: Math.round(Math.min(Math.max(to, NARROWEST), WIDEST)) });
  return (
    <hr
      class="sidebar-resizer"
      aria-label="Width of the signal list"
      aria-orientation="vertical"
      aria-valuenow={width}
      aria-valuemin={NARROWEST}
      aria-valuemax={WIDEST}
      tabIndex={0}
      onPointerDown={(down) => trackPointer(down, (move) => resize(move.clientX))}
      onKeyDown={(event) => {
        const step = { ArrowLeft: -20, ArrowRight: 20 }[event.key];
        if (!step) return;
        event.preventDefault();
        resize(width + step);
      }}
    />
  );
}

function whyEmpty(): string {
  const source = activeSource.value;
  if (source?.progress !== undefined) return "Reading the log…";
  return source?.link && source.link.state !== "connected" ? "Waiting for the robot…" : "This source has no channels.";
}

function SignalList() {
  const [text, setText] = useState("");
  const query = text.trim();
  const found = useSearch(query, MOST_MATCHES);
  const channelTree = useMemo(() => buildTree(channels.value), [channels.value]);
  const tree = useMemo(() => [...formulaFolder(formulas.value), ...channelTree], [formulas.value, channelTree]);
  const roots = useMemo(() => found?.matches.map(({ node }) => node) ?? tree, [found, tree]);
  const emptyReason = useComputed(whyEmpty).value;

  async function plotBest() {
    const best = (await searchSignals(channels.value, query, 1, undefined, activeRoles.value?.paths))?.[0];
    if (best) await plotPaths([best.node.path]);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "ArrowDown") document.querySelector<HTMLElement>(".tree [tabindex='0']")?.focus();
    else if (event.key === "Enter" && query) void attempt(plotBest);
    else return;
    event.preventDefault();
  }

  return (
    <>
      <div class="sidebar-search">
        <Search size={15} />
        <input
          type="search"
          aria-label="Search signals"
          placeholder="Search signals"
          spellcheck={false}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
          onKeyDown={onKeyDown}
        />
        <IconButton
          icon={ChevronsDownUp}
          label="Collapse all"
          onClick={() => {
            openRows.value = new Map(tree.map(({ key }) => [key, false]));
          }}
        />
      </div>
      {roots.length === 0 && (
        <p class="padded muted">{tree.length > 0 ? `Nothing matches “${query}”.` : emptyReason}</p>
      )}
      <Tree key={found?.query ?? ""} roots={roots} matches={found?.matches} />
      {found?.matches.length === MOST_MATCHES && (
        <p class="tree-note muted">The best {MOST_MATCHES} matches. Type more to narrow them.</p>
      )}
    </>
  );
}

export function Sidebar() {
  const { sidebarHidden, sidebarWidth = innerWidth < 1100 ? 260 : 330 } = preferences.value;
  if (hasDrawer.value)
    return (
      <Drawer>
        <SignalList />
      </Drawer>
    );
  if (sidebarHidden) return null;
  return (
    <section class="sidebar" aria-label="Signal list" style={{ width: `${sidebarWidth}px` }}>
      <SignalList />
      <Resizer width={sidebarWidth} />
    </section>
  );
}
