import fuzzysort from "fuzzysort";
import { useLayoutEffect, useState } from "preact/hooks";
import { allCommands, attempt, type Command, closeDialog, isAvailable, keyLabel, Modal } from "../../api.ts";

function run(command: Command | undefined): void {
  if (!command || !isAvailable(command)) return;
  closeDialog();
  // After the dialog has given the focus back, since the command may move it.
  setTimeout(() => attempt(command.run));
}

export function Palette() {
  const [query, setQuery] = useState("");
  const [current, setCurrent] = useState(0);
  const commands = allCommands().filter((command) => command.id !== "palette");
  const found = query.trim()
    ? fuzzysort.go(query, commands, { key: "title", limit: 100, threshold: 0.2 }).map(({ obj }) => obj)
    : commands;
  const shown = [...found.filter(isAvailable), ...found.filter((command) => !isAvailable(command))];
  useLayoutEffect(() => {
    document.getElementById(`command-${current}`)?.scrollIntoView({ block: "nearest" });
  }, [current, query]);

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: shown.length - 1 }[event.key];
    if (step !== undefined) setCurrent((current + step) % Math.max(shown.length, 1));
    else if (event.key === "Enter") run(shown[current]);
    else return;
    event.preventDefault();
  }

  return (
    <Modal label="Command palette" class="palette">
      <input
        autofocus
        role="combobox"
        aria-label="Command"
        aria-expanded="true"
        aria-controls="commands"
        aria-activedescendant={shown[current] && `command-${current}`}
        placeholder="Type a command"
        value={query}
        onInput={(event) => {
          setQuery(event.currentTarget.value);
          setCurrent(0);
        }}
        onKeyDown={onKeyDown}
      />
      <div id="commands" role="listbox" aria-label="Commands">
        {shown.map((command, index) => (
          <button
            key={command.id}
            id={`command-${index}`}
            type="button"
            role="option"
            class="list-row"
            tabIndex={-1}
            disabled={!isAvailable(command)}
            aria-selected={index === current}
            onClick={() => run(command)}
          >
            <span class="menu-icon">{command.icon && <command.icon size={15} />}</span>
            <span class="grow ellipsis">{command.title}</span>
            {command.keys && <kbd>{keyLabel(command)}</kbd>}
          </button>
        ))}
      </div>
      {shown.length === 0 && <p class="padded muted">No command matches.</p>}
    </Modal>
  );
}
