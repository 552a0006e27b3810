import "./mode-bar.css";
import type { MatchTimeline, RobotMode, TimeRange } from "../../src/server/protocol/index.ts";
import { spanOf } from "../state/time.ts";
import { formatDuration } from "./format.ts";

export const MODE_NAMES: Record<RobotMode, string> = {
  disabled: "Disabled",
  autonomous: "Autonomous",
  teleop: "Teleop",
  utility: "Utility",
  test: "Test",
};

/** The style that puts a range on a bar that shows `scale`. */
export function placed(range: TimeRange, scale: TimeRange): { left: string; width: string } {
  const percent = (timeUs: number) => Math.min(Math.max((timeUs - scale.fromUs) / spanOf(scale), 0), 1) * 100;
  return { left: `${percent(range.fromUs)}%`, width: `${percent(range.toUs) - percent(range.fromUs)}%` };
}

export const Modes = ({ modes, scale }: { modes: MatchTimeline["modes"]; scale: TimeRange }) => (
  <>
    {modes
      .filter(({ fromUs, toUs }) => toUs >= scale.fromUs && fromUs <= scale.toUs)
      .map((span) => (
        <div
          key={span.fromUs}
          class={`mode ${span.mode}`}
          style={placed(span, scale)}
          title={`${MODE_NAMES[span.mode]} for ${formatDuration(spanOf(span))}`}
        >
          <span class="mode-name">{MODE_NAMES[span.mode]}</span>
          {span.mode === "autonomous" && <span class="mode-short">Auto</span>}
        </div>
      ))}
  </>
);
