import { Check, FileUp, Tags, X } from "lucide-preact";
import {
  activeLink,
  attempt,
  Button,
  counted,
  formatTime,
  IconButton,
  isHost,
  Notice,
  reveal,
  ruleTitle,
} from "../../api.ts";
import { Findings } from "./findings.tsx";
import { chooseTeamRules, outcome, type Report, rulesError, setTeamRules } from "./report.ts";
import { editRobot } from "./robot-dialog.tsx";
import { verdictOf } from "./verdict.ts";

export function VerdictLine() {
  const { icon: VerdictIcon, tone, found, caveat } = verdictOf(outcome.value);
  return (
    <>
      <VerdictIcon size={15} class={tone} />
      <strong class={tone === "muted" ? "" : tone}>{found}</strong>{" "}
      {caveat && <span class="muted ellipsis verdict-caveat">{caveat}</span>}
    </>
  );
}

const MOST_UNSEEN_SPANS = 4;

/** Rules that missed the same times share a line. */
function Unseen({ unseen }: Pick<Report, "unseen">) {
  const keyOf = ({ spans }: Report["unseen"][number]): string => JSON.stringify(spans);
  const lines = [...new Map(unseen.map((one) => [keyOf(one), one.spans]))];
  return (
    <>
      <h3>Not seen for a part of the time</h3>
      <ul class="list pit-unchecked" aria-label="Not seen">
        {lines.map(([key, spans]) => (
          <li key={key}>
            {spans.slice(0, MOST_UNSEEN_SPANS).map((span) => (
              <Button key={span.fromUs} kind="quiet" title="Go to this time" onClick={() => reveal(span)}>
                {`${formatTime(span.fromUs, 1)} to ${formatTime(span.toUs, 1)} s`}
              </Button>
            ))}
            {spans.length > MOST_UNSEEN_SPANS && ` and ${spans.length - MOST_UNSEEN_SPANS} more`}{" "}
            <span class="muted">
              {unseen.flatMap((one) => (keyOf(one) === key ? [ruleTitle(one.rule)] : [])).join(", ")}
            </span>
          </li>
        ))}
      </ul>
    </>
  );
}

const Rules = ({ report: { unchecked, unseen, passed } }: { report: Report }) => (
  <>
    {unseen.length > 0 && <Unseen unseen={unseen} />}
    {unchecked.length > 0 && (
      <>
        <h3>Not checked, for lack of data</h3>
        <ul class="list pit-unchecked" aria-label="Not checked">
          {unchecked.map(({ rule, needs }, index) => (
            <li key={index}>
              {ruleTitle(rule)} <span class="muted">needs {needs}</span>
            </li>
          ))}
        </ul>
      </>
    )}
    {passed.length > 0 && (
      <>
        <h3>Checked, and nothing found</h3>
        <ul class="list row wrap pit-passed" aria-label="Passed">
          {passed.map((rule, index) => (
            <li key={index} class="row">
              <Check size={13} class="good" />
              {ruleTitle(rule)}
            </li>
          ))}
        </ul>
      </>
    )}
  </>
);

function TeamRules({ count }: { count: number }) {
  if (!isHost.value) return null;
  return (
    <div class="row wrap pit-team">
      <Button icon={Tags} title="Name your battery and your power channels" onClick={() => attempt(editRobot)}>
        Your robot…
      </Button>
      <Button icon={FileUp} title="A JSON file of formulas, as for pitscope check --rules" onClick={chooseTeamRules}>
        Load team rules…
      </Button>
      {count > 0 && (
        <>
          <span class="muted">{counted(count, "team rule")}</span>
          <IconButton icon={X} label="Remove the team's rules" onClick={() => setTeamRules()} />
        </>
      )}
    </div>
  );
}

export function PitCheckPanel() {
  const report = outcome.value instanceof Error ? undefined : outcome.value;
  const problem = outcome.value instanceof Error ? outcome.value.message : (rulesError.value ?? report?.problem);
  return (
    <>
      <div class="panel-bar pit-verdict" role="status">
        <VerdictLine />
      </div>
      {problem && <Notice kind="error">{problem}</Notice>}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: so that the keys can scroll it when it has no finding */}
      <div class="scroll pit-check" tabIndex={0}>
        {activeLink.value?.mode === "on-screen" && (
          <Notice kind="warning">Only what is on screen is being received, so these rules see only that.</Notice>
        )}
        {report && report.findings.length > 0 && <Findings findings={report.findings} />}
        {report && <Rules report={report} />}
        <TeamRules count={report?.teamRules ?? 0} />
      </div>
    </>
  );
}
