import { Check, FileUp, X } from "lucide-preact";
import { Button, counted, IconButton, isHost, link, Notice } from "../../api.ts";
import { Findings } from "./findings.tsx";
import { chooseTeamRules, outcome, type Report, rulesError, setTeamRules } from "./report.ts";
import { ruleTitle, verdictOf } from "./verdict.ts";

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

const Rules = ({ report: { unchecked, passed } }: { report: Report }) => (
  <>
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
    <div class="row pit-team">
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
        {link.value?.mode === "on-screen" && (
          <Notice kind="warning">Only what is on screen is being received, so these rules see only that.</Notice>
        )}
        {report && report.findings.length > 0 && <Findings findings={report.findings} />}
        {report && <Rules report={report} />}
        <TeamRules count={report?.teamRules ?? 0} />
      </div>
    </>
  );
}
