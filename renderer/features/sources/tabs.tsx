import { FileChartLine, Plus, TriangleAlert, X } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { SourceStatus } from "../../../src/server/protocol/index.ts";
import {
  activeSourceId,
  allCommands,
  attempt,
  closeSource,
  engineState,
  IconButton,
  isHost,
  menuItemOf,
  openMenu,
  sources,
  useSize,
} from "../../api.ts";
import { LINK_STATES } from "./status.tsx";

function SourceIcon({ source }: { source: SourceStatus }) {
  if (source.error) return <TriangleAlert size={14} class="error" />;
  if (!source.link) return <FileChartLine size={14} class="muted" />;
  if (engineState.value === "lost") return <span class="dot muted" />;
  const { tone, text } = LINK_STATES[source.link.state];
  return <span class={`dot ${tone}`} title={text} />;
}

const waysToOpen = () =>
  allCommands()
    .filter(({ id }) => ["open-log", "open-folder", "join-log", "add-log", "connect", "demo"].includes(id))
    .map(menuItemOf);

export function SourceTabs() {
  const nav = useRef<HTMLElement>(null);
  const { width } = useSize(nav);
  const crowded = sources.value.length > 3;
  useLayoutEffect(() => {
    nav.current
      ?.querySelector("[aria-current=true]")
      ?.parentElement?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [activeSourceId.value, width]);
  return (
    <nav class="source-tabs" aria-label="Sources" ref={nav}>
      {sources.value.map((source) => (
        <div key={source.id} class="source-tab">
          <button
            type="button"
            aria-current={source.id === activeSourceId.value}
            title={source.location}
            aria-label={source.link ? undefined : source.name}
            onClick={() => {
              activeSourceId.value = source.id;
            }}
          >
            <SourceIcon source={source} />
            <span class={crowded ? "ellipsis from-start" : "ellipsis"}>
              <bdi>{source.name.replace(crowded ? /\.\w+$/ : "", "")}</bdi>
            </span>
          </button>
          {isHost.value && (
            <IconButton icon={X} label={`Close ${source.name}`} onClick={() => attempt(() => closeSource(source.id))} />
          )}
        </div>
      ))}
      {isHost.value && sources.value.length > 0 && (
        <IconButton icon={Plus} label="Open another source" onClick={(event) => openMenu(event, waysToOpen())} />
      )}
    </nav>
  );
}
