// Logs that are joined to the open one: adding them, and how their clocks were lined up.
import { signal } from "@preact/signals";
import { Link2, RotateCcw, X } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Params, Question, SourceStatus } from "../../../src/server/protocol/index.ts";
import {
  activeSource,
  attempt,
  Button,
  Dialog,
  Field,
  fileNameOf,
  IconButton,
  isHost,
  Notice,
  openDialog,
  request,
  useRequest,
} from "../../api.ts";
import { QuestionDialog } from "./question-dialog.tsx";

type Change = Params<"setJoins">;
type Join = Change["logs"][number];

/** The sources whose offer of companions was turned down. */
const declined = signal<readonly number[]>([]);

const joinsOf = ({ joined }: SourceStatus): Join[] =>
  joined.map(({ path, offsetUs, isByHand, how }) => (isByHand ? { path, offsetUs, how } : { path }));

function offsetOf(text: string): number {
  const seconds = Number(text.replace(",", "."));
  if (text.trim() === "" || !(Math.abs(seconds) < 9e9)) throw new Error("The offset must be a number of seconds.");
  return Math.round(seconds * 1e6);
}

const withLog = (logs: Join[], path: string, edit: (log: Join) => Join): Join[] => [
  ...logs.filter((log) => log.path !== path),
  edit(logs.find((log) => log.path === path) ?? { path }),
];

const withOffset = (logs: Join[], path: string, offsetUs?: number): Join[] =>
  withLog(logs, path, ({ answers }) => ({ path, offsetUs, answers }));

function withAnswer(change: Change, path: string, question: Question, answer: string): Change {
  if ("program" in question) return { ...change, program: answer };
  const answered = (log: Join): Join => ({ ...log, answers: { ...log.answers, [question.option]: answer.trim() } });
  return { ...change, logs: withLog(change.logs, path, answered) };
}

function OffsetDialog({ change, path, why }: { change: Change; path: string; why: string }) {
  const [text, setText] = useState("");
  return (
    <Dialog
      title="Line up the clocks by hand"
      submit="Join"
      submitDisabled={!text.trim()}
      onSubmit={() => setJoins({ ...change, logs: withOffset(change.logs, path, offsetOf(text)) })}
    >
      <Notice kind="warning">{why}.</Notice>
      <Field label="Seconds to add to its times">
        <input inputMode="decimal" value={text} onInput={(event) => setText(event.currentTarget.value)} />
      </Field>
      <p class="muted">
        Take a moment that both logs show, and subtract its time there from its time here. You can change it afterwards.
      </p>
    </Dialog>
  );
}

async function setJoins(change: Change): Promise<void> {
  const refusal = await request("setJoins", change);
  if (!refusal) return;
  const { path, why, question } = refusal;
  if (!question) return openDialog(<OffsetDialog change={change} path={path} why={why} />);
  const onAnswer = (answer: string) => setJoins(withAnswer(change, path, question, answer));
  openDialog(<QuestionDialog verb="Add" name={fileNameOf(path)} question={question} onAnswer={onAnswer} />);
}

export async function joinToActive(paths: string[]): Promise<void> {
  const source = activeSource.value;
  if (source && paths.length > 0)
    await setJoins({ source: source.id, logs: paths.map((path) => ({ path })), adds: {} });
}

function JoinedRow({ source, log }: { source: SourceStatus; log: SourceStatus["joined"][number] }) {
  const change = (logs: () => Join[]) => attempt(() => setJoins({ source: source.id, logs: logs() }));
  return (
    <li class="row">
      <Link2 size={14} class="muted" />
      <span class="ellipsis grow" title={`${log.name}: aligned ${log.how}`}>
        {log.name} <span class="muted">aligned {log.how}</span>
      </span>
      <label class="row muted">
        <input
          key={log.offsetUs}
          class="number"
          inputMode="decimal"
          aria-label={`Offset of ${log.name} in seconds`}
          disabled={!isHost.value}
          defaultValue={String(log.offsetUs / 1e6)}
          onChange={({ currentTarget: { value } }) =>
            change(() => withOffset(joinsOf(source), log.path, offsetOf(value)))
          }
        />
        s
      </label>
      {isHost.value && log.isByHand && (
        <IconButton
          icon={RotateCcw}
          label={`Align ${log.name} automatically`}
          onClick={() => change(() => withOffset(joinsOf(source), log.path))}
        />
      )}
      {isHost.value && (
        <IconButton
          icon={X}
          label={`Take ${log.name} out of this log`}
          onClick={() => change(() => joinsOf(source).filter(({ path }) => path !== log.path))}
        />
      )}
    </li>
  );
}

function Offer({ source }: { source: SourceStatus }) {
  const isWanted = isHost.value && source.progress === undefined && !declined.value.includes(source.id);
  const { result = [], params } = useRequest(
    "companions",
    isWanted ? { source: source.id } : undefined,
    source.joined.length,
  );
  if (result.length === 0 || params?.source !== source.id) return null;
  const aligned = result.filter(({ unaligned }) => !unaligned);
  const offered = aligned.length > 0 ? aligned : result.slice(0, 1);
  return (
    <li class="row">
      <Link2 size={14} class="muted" />
      <span class="ellipsis grow" title={offered.map(({ path }) => path).join("\n")}>
        <span class="muted">Written at the same time:</span> {offered.map(({ name }) => name).join(", ")}
      </span>
      <Button onClick={() => attempt(() => joinToActive(offered.map(({ path }) => path)))}>Add to this log</Button>
      <IconButton
        icon={X}
        label="Do not add these logs"
        onClick={() => (declined.value = [...declined.value, source.id])}
      />
    </li>
  );
}

/** More than this many are folded into one line, since a Driver Station starts a file at every loss of contact. */
const MOST_UNFOLDED = 2;

export function Joins() {
  const source = activeSource.value;
  const [isUnfolded, setUnfolded] = useState(false);
  if (source?.kind !== "log" || source.error) return null;
  const { joined } = source;
  const canFold = joined.length > MOST_UNFOLDED;
  return (
    <ul class="strip list joins" aria-label="Joined logs">
      {canFold && (
        <li class="row">
          <Link2 size={14} class="muted" />
          <span class="ellipsis grow">
            {`${joined.length} more logs`}{" "}
            <span class="muted">aligned {[...new Set(joined.map(({ how }) => how))].join("; ")}</span>
          </span>
          <Button aria-expanded={isUnfolded} onClick={() => setUnfolded(!isUnfolded)}>
            {isUnfolded ? "Hide them" : "Show them"}
          </Button>
        </li>
      )}
      {(canFold && !isUnfolded ? [] : joined).map((log) => (
        <JoinedRow key={log.name + log.path} source={source} log={log} />
      ))}
      <Offer source={source} />
    </ul>
  );
}
