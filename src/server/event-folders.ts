// The folders whose matches the window lists. They are looked at again for as long as they are open.
import { EventEmitter } from "node:events";
import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { groupedBy } from "../analysis/checks/rule.ts";
import { messageOf } from "../decoders/errors.ts";
import { FIGURE_COLUMNS } from "../season/figures.ts";
import { commonWarnings, ownFindings, worstOfEachMatch, worstOfEachRule } from "../season/headline.ts";
import { type EventTable, MatchReader, type MatchRow } from "../season/matches.ts";
import type { EventMatch, EventState } from "./protocol/event.ts";
import type { StoredTeam } from "./team.ts";

/** Polled, because watching tells nothing on a network share, and little on a USB stick that comes and goes. */
const LOOK_MS = 2000;
/** A log that the Driver Station is still writing changes at every look, so each is followed by a rest this many times as long. */
const REST_FACTOR = 10;
const NO_MATCHES: EventTable = { rows: [], others: [], problems: [] };

const keyOf = ({ match, open }: MatchRow): string => `${match}\n${open.path}`;

function matchOf(row: MatchRow, common: EventState["commonWarnings"], troubled: MatchRow[]): EventMatch {
  const { match, event, date, played, files, open } = row;
  const count = (wanted: string): number => row.findings.filter(({ severity }) => severity === wanted).length;
  return {
    ...{ key: keyOf(row), match, event, played, files },
    startedAt: date === undefined ? undefined : Date.parse(date),
    figures: FIGURE_COLUMNS.map(({ figure }) => row.figures[figure]),
    standouts: row.standouts.map(({ figure, message }) => {
      const column = FIGURE_COLUMNS.findIndex((one) => one.figure === figure);
      return { column: column < 0 ? undefined : column, message };
    }),
    findings: groupedBy(ownFindings(row.findings, common), ({ rule, severity }) => rule + severity).map((same) => ({
      severity: same[0].severity,
      messages: same.map(({ message }) => message),
    })),
    errors: count("error"),
    warnings: count("warning"),
    blindRules: new Set([...row.unchecked, ...row.unseen].map(({ rule }) => rule)).size,
    trouble: troubled.includes(row) ? troubled.indexOf(row) : undefined,
    open: { path: open.path, joins: [...(open.joins ?? [])] },
  };
}

function listed({ rows, others, problems }: EventTable) {
  const [common, troubled] = [commonWarnings(rows), worstOfEachMatch(rows).map(({ row }) => row)];
  const worst = worstOfEachRule(rows).map(({ row, finding: { rule, message }, matches }) => ({
    key: keyOf(row),
    rule,
    message,
    matches,
  }));
  const matches = rows.map((row) => matchOf(row, common, troubled));
  return { matches, worst, commonWarnings: common, others, problems };
}

export class EventFolders extends EventEmitter<{ change: []; read: [folder: string] }> {
  state: EventState | null = null;
  table = NO_MATCHES;
  folders: readonly string[] = [];
  readonly #team: StoredTeam;
  #openings = 0;
  #watch?: AbortController;

  constructor(team: StoredTeam) {
    super();
    this.#team = team;
  }

  /** Settles when they have been read once. A copy is given the name of the folder that it is of. */
  async open(given: readonly string[], copyOf?: string): Promise<void> {
    this.#watch?.abort();
    this.#watch = new AbortController();
    const { signal } = this.#watch;
    const folders = given.map((folder) => resolve(folder));
    const name = copyOf ?? folders.map((folder) => basename(folder) || folder).join(", ");
    const fixed = { opening: ++this.#openings, name, isCopy: copyOf !== undefined, columns: FIGURE_COLUMNS };
    const reader = new MatchReader();
    const show = (table: EventTable, more: Partial<EventState>): void => {
      const state = { ...fixed, ...listed(table), ...more };
      if (signal.aborted || JSON.stringify(state) === JSON.stringify(this.state)) return;
      [this.table, this.state] = [table, state];
      this.emit("change");
    };
    // What was read stays in view when the stick is pulled out.
    const look = async (onProgress?: (fraction: number) => void): Promise<void> => {
      try {
        const gone = folders.find((folder) => !existsSync(folder));
        if (gone) throw new Error(`Cannot open ${gone}: there is no such folder`);
        show(await reader.read(folders, { ...this.#team.said, onProgress }), {});
      } catch (error) {
        show(this.table, { error: messageOf(error) });
      }
    };

    this.folders = folders;
    show(NO_MATCHES, { progress: 0 });
    await look((progress) => show(NO_MATCHES, { progress }));
    if (!signal.aborted && !fixed.isCopy && this.table.rows.length > 0)
      for (const folder of folders) this.emit("read", folder);
    void this.#keepLooking(look, signal);
  }

  close(): void {
    this.#watch?.abort();
    [this.table, this.state, this.folders] = [NO_MATCHES, null, []];
    this.emit("change");
  }

  async #keepLooking(look: () => Promise<void>, signal: AbortSignal): Promise<void> {
    for (let tookMs = 0; ; ) {
      await sleep(Math.max(LOOK_MS, Math.min(tookMs * REST_FACTOR, 30_000)), undefined, { ref: false });
      if (signal.aborted) return;
      const startedAt = performance.now();
      await look();
      tookMs = performance.now() - startedAt;
    }
  }
}
