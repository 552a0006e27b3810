import { signal } from "@preact/signals";
import { ChevronDown, ChevronUp, CircleAlert, TrendingUp, TriangleAlert } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { EventMatch, EventState } from "../../../src/server/protocol/event.ts";
import { attempt, counted } from "../../api.ts";
import { openMatch } from "./state.ts";
import { Trend } from "./trend.tsx";

/** A figure's column, or one of the others. */
type SortKey = number | "order" | "findings";

const sorting = signal<{ key: SortKey; isDescending: boolean }>({ key: "order", isDescending: false });

function sorted(matches: EventMatch[]): EventMatch[] {
  const { key, isDescending } = sorting.value;
  const rankOf = (match: EventMatch): number | null => {
    if (key === "order") return matches.indexOf(match);
    if (key !== "findings") return match.figures[key];
    return match.trouble ?? (match.played ? matches.length + 1 / (1 + match.warnings) : null);
  };
  // What has no figure comes last either way.
  return matches.toSorted((first, second) => {
    const [a, b] = [rankOf(first), rankOf(second)];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return isDescending ? b - a : a - b;
  });
}

interface HeadProps {
  sortKey: SortKey;
  title: string;
  /** The first click puts the worst first. */
  isHighBad?: boolean;
  children?: ComponentChildren;
}

function Head({ sortKey, title, isHighBad = false, children }: HeadProps) {
  const { key, isDescending } = sorting.value;
  const isSorted = key === sortKey;
  const Arrow = isDescending ? ChevronDown : ChevronUp;
  return (
    <th
      scope="col"
      class={typeof sortKey === "number" ? "figure" : ""}
      aria-sort={isSorted ? (isDescending ? "descending" : "ascending") : undefined}
    >
      {children}
      <button
        type="button"
        onClick={() => {
          sorting.value = { key: sortKey, isDescending: isSorted ? !isDescending : isHighBad };
        }}
      >
        {title}
        {isSorted && <Arrow size={13} />}
      </button>
    </th>
  );
}

const timeOf = (unixMs: number): string =>
  new Date(unixMs).toLocaleString(undefined, { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });

function Summary({ match: { played, findings, standouts, errors, warnings, blindRules } }: { match: EventMatch }) {
  const lines = [
    ...findings.map(({ severity, messages }) => ({
      icon: severity === "error" ? CircleAlert : TriangleAlert,
      tone: severity,
      messages,
    })),
    ...standouts.flatMap(({ column, message }) =>
      column === undefined ? [{ icon: TrendingUp, tone: "mark", messages: [message] }] : [],
    ),
  ];
  const caveat = blindRules > 0 ? `; ${counted(blindRules, "rule")} could not check all of it` : "";
  return (
    <>
      {lines.map(({ icon: LineIcon, tone, messages }, index) => (
        <div key={index} class="match-finding" title={messages.join("\n")}>
          <LineIcon size={14} class={tone} role="img" aria-label={tone === "mark" ? "stands out" : tone} />
          <span class="ellipsis">{messages[0]}</span>
          {messages.length > 1 && <span class="muted match-counts">{`and ${messages.length - 1} more`}</span>}
        </div>
      ))}
      <span class="muted match-counts">
        {played
          ? `${counted(errors, "error")}, ${counted(warnings, "warning")}${caveat}`
          : "Not played, as far as its logs show"}
      </span>
    </>
  );
}

function Row({ match, columns }: { match: EventMatch; columns: EventState["columns"] }) {
  return (
    <tr onClick={() => attempt(() => openMatch(match))}>
      <th scope="row">
        <button type="button" title={match.files.join("\n")}>
          {match.match}
        </button>
        {match.startedAt !== undefined && <div class="muted match-counts">{timeOf(match.startedAt)}</div>}
      </th>
      {columns.map(({ title, decimals }, index) => {
        const standout = match.standouts.find(({ column }) => column === index);
        const text = match.figures[index]?.toFixed(decimals) ?? "–";
        return (
          <td key={title} class="figure number">
            {standout ? <mark title={standout.message}>{text}</mark> : text}
          </td>
        );
      })}
      <td class="match-summary">
        <Summary match={match} />
      </td>
    </tr>
  );
}

export function MatchTable({ matches, columns }: Pick<EventState, "matches" | "columns">) {
  const pointsOf = (index: number) =>
    matches
      .filter(({ played }) => played)
      .map(({ match, figures, standouts }) => ({
        name: match,
        value: figures[index],
        standsOut: standouts.some(({ column }) => column === index),
      }));
  return (
    <table class="match-table" aria-label="Matches">
      <thead>
        <tr>
          <Head sortKey="order" title="Match" />
          {columns.map(({ title, unit, isHighBad }, index) => (
            <Head key={title} sortKey={index} title={`${title} ${unit}`} isHighBad={isHighBad}>
              <Trend label={title} points={pointsOf(index)} />
            </Head>
          ))}
          <Head sortKey="findings" title="Findings" />
        </tr>
      </thead>
      <tbody>
        {sorted(matches).map((match) => (
          <Row key={match.key} match={match} columns={columns} />
        ))}
      </tbody>
    </table>
  );
}
