// biome-ignore-all lint/a11y/useFocusableInteractive: the list has the focus, and its keys choose a line
// biome-ignore-all lint/a11y/useKeyWithClickEvents: likewise
import { CircleAlert, SquareTerminal, TriangleAlert, X } from "lucide-preact";
import { useState } from "preact/hooks";
import type { MessageLevel } from "../../../src/server/protocol/workbench.ts";
import {
  Button,
  counted,
  Empty,
  formatTime,
  Highlighted,
  namesOf,
  ownConsoles,
  type PanelProps,
  request,
  usePagedRows,
  usePathsOnScreen,
  withoutPath,
} from "../../api.ts";
import type { ConsoleState } from "./state.ts";

const ROW_HEIGHT = 22;
const LEVEL_ICONS = { error: CircleAlert, warning: TriangleAlert };
const ALL_LEVELS: MessageLevel[] = ["error", "warning", "info"];

function lettersOf(text: string, search: string): number[] {
  const lower = text.toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .flatMap((word) => (lower.includes(word) ? Array.from(word, (_, i) => lower.indexOf(word) + i) : []));
}

/** How a Driver Station's report starts. The icon says the first word. */
const REPORT = /^(?:Error|Warning) (-?\d+): /;

function LineText({ text, search }: { text: string; search: string }) {
  const [start, code] = REPORT.exec(text) ?? [""];
  const words = text.slice(start.length);
  return (
    <>
      {code && (
        <span class="console-code" title="The report's code">
          {code}
        </span>
      )}
      {code && " "}
      <Highlighted text={words} indexes={lettersOf(words, search)} />
    </>
  );
}

function Messages({ id, state, update, paths }: PanelProps<ConsoleState> & { paths: string[] }) {
  const [search, setSearch] = useState("");
  const [only, setOnly] = useState<MessageLevel[]>([]);
  const { result, error, list, total, rows, current, choose, onKeyDown } = usePagedRows({
    question: { paths, search, levels: only.length > 0 ? only : ALL_LEVELS },
    ask: (asked) => request("messages", asked),
    rowHeight: ROW_HEIGHT,
  });
  usePathsOnScreen(paths, { beyondView: true });

  const names = namesOf(state.paths);
  return (
    <>
      <div class="panel-bar console-bar">
        <input
          class="grow"
          aria-label="Search messages"
          placeholder="Search messages"
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
        {(["error", "warning"] as const).map((level) => (
          <Button
            key={level}
            kind="quiet"
            icon={LEVEL_ICONS[level]}
            title={`Show only ${level}s`}
            pressed={only.includes(level)}
            onClick={() => setOnly(only.includes(level) ? only.filter((other) => other !== level) : [...only, level])}
          >
            {counted(result?.counts[level] ?? 0, level)}
          </Button>
        ))}
        {state.paths.map((path, index) => (
          <Button key={path} title={`Stop showing ${path}`} onClick={() => update(withoutPath(path))}>
            {names[index]} <X size={13} />
          </Button>
        ))}
      </div>
      {(error || result?.total === 0) && (
        <p class="padded muted">
          {error ?? (search || only.length > 0 ? "No message matches." : "No messages in this source.")}
        </p>
      )}
      <div
        class="scroll console mono"
        role="listbox"
        aria-label="Messages"
        aria-activedescendant={rows.some(({ index }) => index === current) ? `${id}-line-${current}` : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
        {...list.scroller}
      >
        <div {...list.body}>
          {rows.map(({ index, row }) => {
            const continues = row !== undefined && "continues" in row && row.continues === true;
            const LevelIcon = row && !continues && row.level !== "info" ? LEVEL_ICONS[row.level] : undefined;
            return (
              <div
                key={index}
                id={`${id}-line-${index}`}
                role="option"
                class={`console-line ${row?.level ?? ""}${continues ? " continued" : ""}`}
                style={{ height: `${ROW_HEIGHT}px` }}
                aria-selected={index === current}
                aria-posinset={index + 1}
                aria-setsize={total}
                onClick={() => row && choose(index, row.timeUs)}
              >
                <span class="console-time muted">{row ? formatTime(row.timeUs) : "…"}</span>{" "}
                <span class="console-level">
                  {LevelIcon && <LevelIcon size={13} role="img" aria-label={row?.level} />}
                </span>
                {row && <LineText text={row.text} search={search} />}
              </div>
            );
          })}
        </div>
      </div>
    </>
  );
}

export function ConsolePanel(panel: PanelProps<ConsoleState>) {
  const paths = panel.state.paths.length > 0 ? panel.state.paths : ownConsoles.value;
  if (paths.length > 0) return <Messages {...panel} paths={paths} />;
  return (
    <Empty icon={SquareTerminal} title="This source has no console">
      Drag any text signal here to list its messages.
    </Empty>
  );
}
