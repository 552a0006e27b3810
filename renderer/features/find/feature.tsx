// Marks every span in which a condition holds, and steps through them.
import "./find.css";
import { signal } from "@preact/signals";
import { ChevronLeft, ChevronRight, ScanSearch, X } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import {
  activeSource,
  Button,
  CommandButton,
  counted,
  cursorUs,
  type Feature,
  FormulaInput,
  formatCount,
  formatDuration,
  hasSource,
  IconButton,
  isFormula,
  marks,
  revisionAt,
  runCommand,
  setCursor,
  spanOf,
  usePathsOnScreen,
  useRequest,
  useUnasked,
} from "../../api.ts";

const isOpen = signal(false);
const condition = signal("");

function open(text = condition.value): void {
  condition.value = text;
  isOpen.value = true;
  requestAnimationFrame(() => document.querySelector<HTMLElement>(".find input")?.focus());
}

function close(): void {
  isOpen.value = false;
}

/** Goes round from the last to the first. */
function go(direction: 1 | -1): void {
  const cursor = cursorUs.value ?? -direction * Infinity;
  const spans = marks.value;
  const span =
    direction > 0
      ? (spans.find(({ fromUs }) => fromUs > cursor) ?? spans[0])
      : (spans.findLast(({ fromUs }) => fromUs < cursor) ?? spans.at(-1));
  if (span) setCursor(span.fromUs);
}

function Summary({ isPartial }: { isPartial: boolean }) {
  const spans = marks.value;
  const cursor = cursorUs.value ?? Number.NaN;
  const at = spans.findLastIndex(({ fromUs, toUs }) => fromUs <= cursor && cursor <= toUs);
  if (spans.length === 0) return <>{isPartial ? "Not true in what was received" : "Never true"}</>;
  if (at >= 0)
    return <>{`${formatCount(at + 1)} of ${formatCount(spans.length)} · ${formatDuration(spanOf(spans[at]))}`}</>;
  return (
    <>{`${counted(spans.length, "span")} · ${formatDuration(spans.reduce((sum, span) => sum + spanOf(span), 0))} in all`}</>
  );
}

function FindBar() {
  const source = activeSource.value;
  const asked = source && condition.value.trim() ? { source: source.id, condition: `=${condition.value}` } : undefined;
  const { result, params, error } = useRequest("find", asked, revisionAt(source));
  const spans = Array.isArray(result) ? result : undefined;
  // A condition that is being edited names no signal for a while, which would leave a gap in them.
  const lastRight = useRef<string | undefined>(undefined);
  if (spans || !asked) lastRight.current = params?.condition;
  const conditions = [asked?.condition, lastRight.current].filter((each) => each !== undefined);
  usePathsOnScreen(conditions, { by: "tool", beyondView: true });
  const isPartial = useUnasked(conditions).length > 0;
  useLayoutEffect(() => {
    if (JSON.stringify(spans ?? []) !== JSON.stringify(marks.peek())) marks.value = spans ?? [];
  }, [spans]);
  useLayoutEffect(
    () => () => {
      marks.value = [];
    },
    [],
  );

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Escape") close();
    else if (event.key === "Enter" && event.target instanceof HTMLInputElement) go(event.shiftKey ? -1 : 1);
    else return;
    event.preventDefault();
  }

  return (
    <section class="strip find" aria-label="Find" onKeyDown={onKeyDown}>
      <strong>Find</strong>
      <FormulaInput
        label="Condition"
        placeholder="A condition, such as {BatteryVoltage} < 7"
        value={condition.value}
        onChange={(text) => {
          condition.value = text;
        }}
      />
      <output class="number" aria-label="Found">
        {error ?? (spans && <Summary isPartial={isPartial} />)}
      </output>
      <CommandButton id="find-previous" />
      <CommandButton id="find-next" />
      <IconButton icon={X} label="Close Find" onClick={close} />
    </section>
  );
}

const hasMarks = () => marks.value.length > 0;

export default {
  order: 31,
  strip: () => isOpen.value && <FindBar />,
  toolbar: () =>
    hasSource.value && (
      <Button
        kind="quiet"
        icon={ScanSearch}
        pressed={isOpen.value}
        title="Find where a condition holds (Ctrl+Shift+F)"
        onClick={() => (isOpen.value ? close() : runCommand("find"))}
      >
        Find
      </Button>
    ),
  rowActions({ path, shape }) {
    if (!shape || shape.kind === "record" || shape.kind === "list") return [];
    const text = isFormula(path) ? `(${path.slice(1)}) ` : `{${path}} `;
    return [{ label: "Find where…", icon: ScanSearch, run: () => open(text) }];
  },
  commands: [
    {
      id: "find",
      title: "Find where a condition holds…",
      icon: ScanSearch,
      keys: ["Ctrl+Shift+F"],
      available: () => hasSource.value,
      run: () => open(),
    },
    {
      id: "find-next",
      title: "Next span",
      icon: ChevronRight,
      keys: ["N", "F3"],
      available: hasMarks,
      run: () => go(1),
    },
    {
      id: "find-previous",
      title: "Previous span",
      icon: ChevronLeft,
      keys: ["Shift+N", "Shift+F3"],
      available: hasMarks,
      run: () => go(-1),
    },
  ],
} satisfies Feature;
