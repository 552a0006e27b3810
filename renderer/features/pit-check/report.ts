// Keeps the pit check of the active source current, without getting in the way of what the user asks for.
import { computed, effect, signal } from "@preact/signals";
import type { Result } from "../../../src/server/protocol/index.ts";
import type {} from "../../../src/server/protocol/pit-check.ts";
import {
  activeSource,
  activeSourceId,
  chooseFiles,
  engineState,
  isLive,
  messageOf,
  pageVisible,
  request,
  revisionAt,
  session,
} from "../../api.ts";

export type Report = Result<"pitCheck">;

/** The first traces and values of a log are asked for within this time, and so go first. */
const HEAD_START_MS = 350;
const LIVE_REST_MS = 2000;
/** Live, a check is followed by a rest this many times as long. */
const LIVE_REST_FACTOR = 20;
/** One check that met a busy moment must not leave the robot unwatched for long. */
const LONGEST_LIVE_REST_MS = 8000;

const answers = signal<ReadonlyMap<number, Report | Error>>(new Map());
const rulesRevision = signal(0);

/** Nothing until the first check of the active source has ended. */
export const outcome = computed(() => answers.value.get(activeSourceId.value ?? -1));
/** Why the rules file that was last chosen was refused. */
export const rulesError = signal<string>();

const subject = computed(() => {
  const source = activeSource.value;
  if (!source || source.error || source.progress !== undefined) return undefined;
  return source.kind === "log" ? revisionAt(source) : String(source.id);
});

export function checkByItself(): void {
  effect(() => {
    void [rulesRevision.value, session.value];
    const source = activeSourceId.value;
    if (source === undefined || subject.value === undefined || !pageVisible.value) return undefined;
    let isStopped = false;
    let timer = setTimeout(check, HEAD_START_MS, source);

    async function check(id: number): Promise<void> {
      const startedAt = performance.now();
      const answer = await request("pitCheck", { source: id }).catch((error) => new Error(messageOf(error)));
      if (isStopped || engineState.value === "lost") return;
      answers.value = new Map(answers.value).set(id, answer);
      const restMs = Math.max(LIVE_REST_MS, (performance.now() - startedAt) * LIVE_REST_FACTOR);
      if (isLive.value) timer = setTimeout(check, Math.min(restMs, LONGEST_LIVE_REST_MS), id);
    }

    return () => {
      isStopped = true;
      clearTimeout(timer);
    };
  });
}

/** After a change to what the team has said. */
export function checkAgain(): void {
  answers.value = new Map();
  rulesRevision.value++;
}

/** Without a file, removes the team's rules. A file that is refused leaves them as they were. */
export async function setTeamRules(file?: File): Promise<void> {
  try {
    await request("setTeamRules", { file: file && new Uint8Array(await file.arrayBuffer()) });
    rulesError.value = undefined;
    checkAgain();
  } catch (error) {
    rulesError.value = file ? `${file.name}: ${messageOf(error)}` : messageOf(error);
  }
}

export async function chooseTeamRules(): Promise<void> {
  const [file] = await chooseFiles(".json");
  if (file) await setTeamRules(file);
}
