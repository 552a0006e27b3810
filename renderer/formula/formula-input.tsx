// A line for a formula, which completes paths and functions and marks an error where it is.
import "./formula.css";
import type { ComponentChild } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useRequest } from "../engine/use-request.ts";
import { channels } from "../state/channels.ts";
import { activeSourceId } from "../state/sources.ts";
import { typeOf } from "../tree/nodes.ts";
import { Highlighted, useSearch } from "../tree/use-search.tsx";
import { signalDrop } from "../ui/drag.ts";
import { type Fragment, fragmentAt } from "./completion.ts";

const MOST_SUGGESTIONS = 7;

type Suggestion = { insert: string; label: ComponentChild; detail: string };

function useSuggestions(fragment: Fragment | undefined): Suggestion[] {
  const functions = useRequest("formulaFunctions", null).result ?? [];
  const found = useSearch(fragment?.typed.trim(), 60);
  if (!fragment) return [];
  const calls = functions
    .filter(({ name }) => fragment.kind === "word" && name.toLowerCase().startsWith(fragment.typed.toLowerCase()))
    .map(({ name, signature, description }) => ({
      insert: signature.includes("(") ? `${name}(` : name,
      label: signature,
      detail: description,
    }));
  const paths = (found?.matches ?? [])
    .filter(({ node }) => node.shape?.kind !== "record" && node.shape?.kind !== "list")
    .map(({ node, indexes }) => ({
      insert: `{${node.path}}`,
      label: <Highlighted text={node.path} indexes={indexes} />,
      detail: typeOf(node),
    }));
  return [...calls, ...paths].slice(0, MOST_SUGGESTIONS);
}

interface FormulaInputProps {
  label: string;
  /** Without the leading `=`. */
  value: string;
  placeholder?: string;
  onChange(value: string): void;
}

export function FormulaInput({ label, value, placeholder, onChange }: FormulaInputProps) {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [fragment, setFragment] = useState<Fragment>();
  // Until an arrow key picks a suggestion, Enter takes one only inside braces: a bare word may be an enum's name.
  const [picked, setPicked] = useState<number>();
  const [scrolled, setScrolled] = useState(0);
  const suggestions = useSuggestions(fragment);
  const current = picked ?? (fragment?.kind === "path" ? 0 : undefined);

  const source = activeSourceId.value;
  const formula = `=${value}`;
  const check = useRequest(
    "checkFormula",
    source !== undefined && value.trim() ? { source, formula } : undefined,
    channels.value,
  );
  const problem = check.params?.formula === formula && suggestions.length === 0 ? check.result : undefined;

  const caretAfterInsert = useRef<number>(undefined);
  useLayoutEffect(() => {
    if (caretAfterInsert.current === undefined) return;
    input.current?.focus();
    input.current?.setSelectionRange(caretAfterInsert.current, caretAfterInsert.current);
    caretAfterInsert.current = undefined;
  });

  function insert(text: string, { from, to }: { from: number; to: number }) {
    caretAfterInsert.current = from + text.length;
    setFragment(undefined);
    onChange(value.slice(0, from) + text + value.slice(to));
  }

  function onKeyDown(event: KeyboardEvent) {
    if (!fragment || suggestions.length === 0) return;
    const chosen = suggestions[current ?? (event.key === "Tab" ? 0 : -1)];
    if (event.key === "ArrowDown") setPicked(((current ?? -1) + 1) % suggestions.length);
    else if (event.key === "ArrowUp") setPicked(((current ?? 0) + suggestions.length - 1) % suggestions.length);
    else if (event.key === "Escape") setFragment(undefined);
    else if (chosen && !event.shiftKey && (event.key === "Tab" || event.key === "Enter"))
      insert(chosen.insert, fragment);
    else return setFragment(/^(Arrow|Home|End|Enter)/.test(event.key) ? undefined : fragment);
    event.preventDefault();
    event.stopPropagation();
  }

  // The engine counts from the `=`, which is not in the box.
  const from = Math.min(Math.max((problem?.from ?? 0) - 1, 0), value.length);
  const to = Math.max((problem?.to ?? 0) - 1, from + 1);
  return (
    <div class="formula" {...signalDrop(([path]) => insert(`{${path}}`, { from: value.length, to: value.length }))}>
      <div class="formula-line">
        <input
          ref={input}
          role="combobox"
          aria-label={label}
          aria-autocomplete="list"
          aria-expanded={suggestions.length > 0}
          aria-controls={`${id}-list`}
          aria-activedescendant={current !== undefined && suggestions[current] ? `${id}-${current}` : undefined}
          aria-invalid={Boolean(problem)}
          aria-describedby={`${id}-problem`}
          autocomplete="off"
          spellcheck={false}
          placeholder={placeholder}
          value={value}
          onInput={({ currentTarget }) => {
            const text = currentTarget.value.replace(/^=/, "");
            const caret = (currentTarget.selectionStart ?? 0) - (currentTarget.value.length - text.length);
            if (currentTarget.value !== text) currentTarget.value = text;
            setFragment(fragmentAt(text, caret));
            setPicked(undefined);
            onChange(text);
          }}
          onScroll={(event) => setScrolled(event.currentTarget.scrollLeft)}
          onKeyDown={onKeyDown}
          onBlur={() => setFragment(undefined)}
        />
        {problem && (
          <div class="formula-echo" aria-hidden="true">
            <span style={{ marginLeft: `${-scrolled}px` }}>{value.slice(0, from)}</span>
            <u>{value.slice(from, to) || " "}</u>
          </div>
        )}
      </div>
      <div
        id={`${id}-list`}
        class="formula-suggestions"
        role="listbox"
        aria-label="Suggestions"
        hidden={suggestions.length === 0}
      >
        {suggestions.map((suggestion, index) => (
          <button
            key={suggestion.insert}
            id={`${id}-${index}`}
            type="button"
            role="option"
            class="list-row"
            tabIndex={-1}
            aria-selected={index === current}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => fragment && insert(suggestion.insert, fragment)}
          >
            <span class="mono ellipsis">{suggestion.label}</span>
            <span class="muted grow ellipsis">{suggestion.detail}</span>
          </button>
        ))}
      </div>
      <p id={`${id}-problem`} class="formula-problem error" role="status">
        {problem?.message}
      </p>
    </div>
  );
}
