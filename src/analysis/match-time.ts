// When a source's match was, and when its robot was out of sight.
import { endingAt, hullOf, includesTime, intersect, type TimeRange, union } from "../platform/spans.ts";
import type { Recording } from "../recording/recording.ts";
import { type ModeSpan, robotModes, spansInMode } from "./robot-modes.ts";
import type { Player, Roles } from "./roles/roles.ts";
import { isOfStation } from "./roles/table.ts";

export class MatchTime {
  readonly range: TimeRange;
  /** Empty when the source does not say. */
  readonly modes: ModeSpan[];
  /** In order, with modes that follow each other made one. */
  readonly enabled: TimeRange[];
  /** From the first enable to the last disable, with the pauses between. */
  readonly span?: TimeRange;
  /** When a Driver Station's log did not hear the robot, or lay between two of its files. */
  readonly outages: TimeRange[];
  readonly isEnabledAt: (timeUs: number) => boolean;

  private constructor(range: TimeRange, modes: ModeSpan[], contact?: Player) {
    this.range = range;
    this.modes = modes;
    const enabled = union(spansInMode(modes, "enabled"));
    this.isEnabledAt = includesTime(enabled);
    this.enabled = endingAt(enabled, range.toUs);
    this.span = enabled.length > 0 ? hullOf(this.enabled) : undefined;
    this.outages = contact
      ? union([...contact.signal.spansWhere((value) => !contact.isSet(value)), ...contact.signal.lapses.blind])
      : [];
  }

  static async of(recording: Recording, roles: Roles): Promise<MatchTime> {
    const contact = (await roles.players("contact")).find(({ path }) => isOfStation(path));
    return new MatchTime(recording.range ?? { fromUs: 0, toUs: 0 }, await robotModes(recording), contact);
  }

  /** True too when the source does not say, so that nothing is played down on a guess. */
  mayBeEnabledAt(timeUs: number): boolean {
    return this.modes.length === 0 || this.isEnabledAt(timeUs);
  }

  /** The parts of spans, which are in order, in which the robot may have been enabled. */
  whileEnabled(spans: readonly TimeRange[]): TimeRange[] {
    return this.modes.length === 0 ? [...spans] : intersect(spans, this.enabled);
  }

  isInSpan(timeUs: number): boolean {
    return this.span !== undefined && timeUs >= this.span.fromUs && timeUs <= this.span.toUs;
  }
}
