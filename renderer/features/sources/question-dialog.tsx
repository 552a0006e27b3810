// Asks what a file leaves open, such as a table's decimal mark, and reads it again.
import { useEffect, useState } from "preact/hooks";
import type { Question } from "../../../src/server/protocol/index.ts";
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

type Props = { verb: "Open" | "Add"; name: string; question: Question; onAnswer(answer: string): Promise<unknown> };

const CHOICE_NAMES = new Map([
  ["point", "A point: 1,234.5"],
  ["comma", "A comma: 1.234,5"],
  ["dmy", "Day, month, year"],
  ["mdy", "Month, day, year"],
  ["ymd", "Year, month, day"],
  ["h:mm", "Hours and minutes"],
  ["m:ss", "Minutes and seconds"],
]);

export function QuestionDialog({ verb, name, question, onAnswer }: Props) {
  const [answer, setAnswer] = useState("");
  const isOption = "option" in question;
  const choose = async () => setAnswer((await chooseFiles("")).map(givenFile)[0]?.path ?? answer);
  return (
    <Dialog
      title={`${verb} ${name}`}
      submit={verb}
      submitDisabled={!answer.trim()}
      onSubmit={() => onAnswer(answer)}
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
    question &&
    openDialog(
      <QuestionDialog
        verb="Open"
        name={source.name}
        question={question}
        onAnswer={(answer) => request("settle", { source: source.id, answer })}
      />,
    );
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
