import { ChevronLeft, ChevronRight } from "lucide-preact";
import type { PitFinding } from "../../../src/server/protocol/pit-check.ts";
import { attempt, cursorUs, formatTime, IconButton, ruleTitle } from "../../api.ts";
import { inTimeOrder, keysOf, showEvidence, shownKey } from "./evidence.ts";
import { SEVERITY_ICONS } from "./verdict.ts";

interface FindingProps {
  id: string;
  finding: PitFinding;
  onShow?(): void;
}

/** Goes round from the last repeat to the first. */
function Repeats({ id, finding }: FindingProps) {
  const repeats = inTimeOrder(finding);
  const cursor = cursorUs.value ?? -Infinity;
  const at = repeats.findLastIndex(({ fromUs, toUs }) => Math.round(fromUs) <= cursor && cursor <= toUs);
  const earlier = repeats.findLast(({ fromUs }) => Math.round(fromUs) < cursor) ?? repeats[repeats.length - 1];
  const later = repeats.find(({ fromUs }) => Math.round(fromUs) > cursor) ?? repeats[0];
  return (
    <div class="row finding-repeats">
      <IconButton
        icon={ChevronLeft}
        label="Previous repeat"
        onClick={() => attempt(() => showEvidence(id, finding, earlier))}
      />
      <output class="number" aria-label="Repeat">
        {at < 0 ? `${repeats.length} times` : `${at + 1} of ${repeats.length}`}
      </output>
      <IconButton
        icon={ChevronRight}
        label="Next repeat"
        onClick={() => attempt(() => showEvidence(id, finding, later))}
      />
    </div>
  );
}

function Finding({ id, finding, onShow }: FindingProps) {
  const { rule, severity, message, advice, evidence, occurrences } = finding;
  const SeverityIcon = SEVERITY_ICONS[severity];
  const isShown = shownKey.value === id;
  return (
    <li class="finding" aria-current={isShown}>
      <button
        type="button"
        title={evidence.join("\n") || undefined}
        onClick={() => {
          onShow?.();
          void attempt(() => showEvidence(id, finding, occurrences[0]));
        }}
      >
        <SeverityIcon size={15} class={severity === "info" ? "muted" : severity} role="img" aria-label={severity} />
        <strong class="ellipsis">{ruleTitle(rule)}</strong>{" "}
        <span class="number muted">{`${formatTime(occurrences[0].fromUs, 2)} s`}</span>{" "}
        <span class="finding-message">{message}</span>{" "}
        {(severity !== "info" || isShown) && <span class="finding-advice muted">{advice}</span>}
      </button>
      {isShown && occurrences.length > 1 && <Repeats id={id} finding={finding} />}
    </li>
  );
}

export const Findings = ({ findings, onShow }: { findings: PitFinding[]; onShow?(): void }) => (
  <ul class="list" aria-label="Findings">
    {keysOf(findings).map((id, index) => (
      <Finding key={id} id={id} finding={findings[index]} onShow={onShow} />
    ))}
  </ul>
);
