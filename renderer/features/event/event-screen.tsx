import "./event.css";
import { CircleAlert, FileChartLine, FileDown, X } from "lucide-preact";
import { useState } from "preact/hooks";
import type { EventMatch, EventState } from "../../../src/server/protocol/event.ts";
import { attempt, Button, counted, fileNameOf, IconButton, Notice, request, ruleTitle } from "../../api.ts";
import { MatchTable } from "./match-table.tsx";
import { event, openMatch, saveReport } from "./state.ts";

const MOST_WORST = 4;

/** A restart is also a loss of contact, so a match is named once. */
function Worst({ worst, matches }: EventState) {
  const cards = worst.filter(({ key }, i) => worst.findIndex((other) => other.key === key) === i).slice(0, MOST_WORST);
  return (
    <section class="worst-matches" aria-label="Worst matches">
      {cards.map(({ key, rule, message, matches: count }) => {
        const match = matches.find((one) => one.key === key) as EventMatch;
        return (
          <button key={key} type="button" class="worst-match" onClick={() => attempt(() => openMatch(match))}>
            <CircleAlert size={18} class="error" />
            <div>
              <strong>{match.match}</strong>{" "}
              <span class="muted">{`${ruleTitle(rule)}, ${count > 1 ? `the worst of ${count} matches` : "only here"}`}</span>
            </div>
            <span>{message}</span>
          </button>
        );
      })}
    </section>
  );
}

function Heading({ name, isCopy, matches }: EventState) {
  const [isSaving, setSaving] = useState(false);
  const played = matches.filter((match) => match.played).length;
  const save = () =>
    attempt(() => {
      setSaving(true);
      return saveReport().finally(() => setSaving(false));
    });
  return (
    <div class="panel-bar event-heading">
      <h1 class="ellipsis">{name}</h1>
      <span class="muted">
        {played > 0 && `${played} ${played === 1 ? "match" : "matches"} played. `}
        {isCopy
          ? "This is a copy: open the folder by its path to see new logs arrive."
          : "New logs appear by themselves."}
      </span>
      <span class="grow" />
      <Button icon={FileDown} disabled={isSaving || matches.length === 0} onClick={save}>
        {isSaving ? "Making the report…" : "Save a report…"}
      </Button>
      <IconButton icon={X} label="Close this folder" onClick={() => attempt(() => request("closeEvent", null))} />
    </div>
  );
}

const OtherLogs = ({ others, matches }: EventState) => (
  <details open={matches.length === 0}>
    <summary>{`${counted(others.length, "log")} of no match`}</summary>
    <ul class="list">
      {others.map((path) => (
        <li key={path}>
          <button
            type="button"
            class="list-row"
            title={path}
            onClick={() => attempt(() => openMatch({ open: { path, joins: [] } }))}
          >
            <FileChartLine size={15} />
            <span class="ellipsis">{fileNameOf(path)}</span>
          </button>
        </li>
      ))}
    </ul>
  </details>
);

export function EventScreen() {
  const state = event.value;
  if (!state) return null;
  const { progress, error, problems, matches, columns, worst, commonWarnings, others } = state;
  return (
    <main class="event" aria-label="Event">
      <Heading {...state} />
      <div class="scroll event-body">
        {progress !== undefined && <progress aria-label="Reading the matches" value={progress || undefined} />}
        {error && <Notice kind="error">{error}</Notice>}
        {problems.map((problem) => (
          <Notice key={problem} kind="warning">
            {problem}
          </Notice>
        ))}
        {worst.length > 0 && <Worst {...state} />}
        {matches.length > 0 && <MatchTable matches={matches} columns={columns} />}
        {commonWarnings.length > 0 && (
          <section aria-label="In many matches">
            <h2>Warnings in many matches</h2>
            {commonWarnings.map(({ kind, matches: count, lastMatch, message }) => (
              <p key={kind}>
                <span class="muted">{`In ${count}, last in ${lastMatch}:`}</span> {message}
              </p>
            ))}
          </section>
        )}
        {others.length > 0 && <OtherLogs {...state} />}
      </div>
    </main>
  );
}
