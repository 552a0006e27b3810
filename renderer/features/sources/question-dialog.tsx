// Asks what a file leaves open, such as a table's decimal mark, and reads it again.
import { useEffect, useState } from "preact/hooks";
import type { SourceStatus } from "../../../src/server/protocol/index.ts";
import {
  activeSource,
  Button,
  chooseFiles,
  Dialog,
  Field,
  givenFile,
  Notice,
  openDialog,
  request,
  Select,
} from "../../api.ts";

type Props = { source: SourceStatus; question: NonNullable<SourceStatus["question"]> };

const CHOICE_NAMES = new Map([
  ["point", "A point: 1,234.5"],
  ["comma", "A comma: 1.234,5"],
  ["dmy", "Day, month, year"],
  ["mdy", "Month, day, year"],
  ["ymd", "Year, month, day"],
  ["h:mm", "Hours and minutes"],
  ["m:ss", "Minutes and seconds"],
]);

function QuestionDialog({ source, question }: Props) {
  const [answer, setAnswer] = useState("");
  const isOption = "option" in question;
  const choose = async () => setAnswer((await chooseFiles("")).map(givenFile)[0]?.path ?? answer);
  return (
    <Dialog
      title={`Open ${source.name}`}
      submit="Open"
      submitDisabled={!answer.trim()}
      onSubmit={() => request("settle", { source: source.id, answer })}
      actions={!isOption && window.pitscopeDesktop && <Button onClick={choose}>Choose…</Button>}
    >
      <p>{`${question.reason[0].toUpperCase()}${question.reason.slice(1)}.`}</p>
      {!isOption && (
        <p class="muted">
          Download the one for your robot's Phoenix version from docs.ctr-electronics.com/cli-tools. Pitscope keeps a
          copy, and runs that from now on.
        </p>
      )}
      <Field label={isOption ? question.label : "Path of owlet"}>
        {isOption && question.choices ? (
          <Select
            value={answer}
            options={[["", "Choose…"], ...question.choices.map((one) => [one, CHOICE_NAMES.get(one) ?? one] as const)]}
            onChange={setAnswer}
          />
        ) : (
          <input value={answer} onInput={(event) => setAnswer(event.currentTarget.value)} />
        )}
      </Field>
    </Dialog>
  );
}

/** Asks by itself, and stays in sight if the dialog is put away. */
export function OpenQuestion() {
  const source = activeSource.value;
  const question = source?.question;
  const ask = () =>
    question && openDialog(<QuestionDialog key={question.reason} source={source} question={question} />);
  useEffect(() => void ask(), [source?.id, question?.reason]);
  if (!question) return null;
  return (
    <Notice kind="error">
      <span class="row">
        {`${source.name} is not open: ${question.reason}.`}
        <Button onClick={ask}>Answer…</Button>
      </span>
    </Notice>
  );
}
