import type { LinkMode } from "../../../src/server/protocol/live.ts";
import { attempt, Dialog, formatCount, isHost, link, Notice, robotId, setLinkMode, sources } from "../../api.ts";

/** What the field allows a robot, for its cameras and its controls too. */
const FIELD_CAP_BITS = 7e6;
/** The cap of the older radio, and as much as telemetry should ever take. */
const OLD_RADIO_CAP_BITS = 4e6;

const MODES: [mode: LinkMode, title: string, explanation: string][] = [
  ["everything", "Everything", "Every sample of every topic is recorded, so whatever you plot later has its history."],
  [
    "on-screen",
    "Only what is on screen",
    "Plus schemas and the match's state. Chosen by itself on a competition field.",
  ],
];

export const formatBits = (bits: number): string =>
  bits >= 1e6 ? `${(bits / 1e6).toFixed(1)} Mbit/s` : `${(bits / 1e3).toFixed(bits < 1e4 ? 1 : 0)} kbit/s`;

export const formatMs = (ms: number): string => (ms >= 1000 ? `${(ms / 1000).toFixed(1)} s` : `${ms.toFixed(0)} ms`);

export function BandwidthBar({ bits }: { bits: number }) {
  const level = bits > FIELD_CAP_BITS ? "error" : bits > OLD_RADIO_CAP_BITS ? "warning" : "good";
  return (
    <span class={`link-bar ${level}`} aria-hidden="true">
      <span style={{ width: `${Math.min(100, (100 * bits) / FIELD_CAP_BITS)}%` }} />
    </span>
  );
}

const Figure = ({ name, value }: { name: string; value: string }) => (
  <div>
    <dt class="muted">{name}</dt>
    <dd class="number">{value}</dd>
  </div>
);

export function LinkDialog() {
  const report = link.value;
  const meter = report?.meter;
  const robot = sources.value.find(({ id }) => id === robotId.value);
  return (
    <Dialog title="Link to the robot">
      <p class="muted">{robot ? `${robot.name}: ${robot.link?.detail}` : "No robot is open."}</p>
      {meter && (
        <>
          <dl class="link-figures">
            <Figure name="Bandwidth" value={formatBits(meter.bitsPerSecond)} />
            <Figure name="Values a second" value={formatCount(meter.valuesPerSecond)} />
            <Figure name="Round trip" value={formatMs(meter.roundTripMs)} />
            <Figure name="Lag" value={meter.lagMs === undefined ? "no values" : formatMs(meter.lagMs)} />
          </dl>
          <BandwidthBar bits={meter.bitsPerSecond} />
          <small class="muted">
            {Math.round((100 * meter.bitsPerSecond) / FIELD_CAP_BITS)}% of the field's 7 Mbit/s (4 with the older
            radio), which cameras and controls share.
          </small>
          {meter.isDropping && (
            <Notice kind="warning">The link is so far behind that the robot is probably dropping samples.</Notice>
          )}
        </>
      )}
      {report && (
        <fieldset class="link-modes" disabled={!isHost.value}>
          <legend class="visually-hidden">What to ask the robot for</legend>
          {MODES.map(([mode, title, explanation]) => (
            <label key={mode}>
              <input
                type="radio"
                name="mode"
                checked={report.mode === mode}
                onChange={() => attempt(() => setLinkMode(mode))}
              />
              <strong>{title}</strong>
              <small class="muted">{explanation}</small>
            </label>
          ))}
        </fieldset>
      )}
      {meter && meter.heaviest.length > 0 && (
        <table class="table link-topics">
          <thead>
            <tr>
              <th>Heaviest topics</th>
              <th class="number">Bandwidth</th>
            </tr>
          </thead>
          <tbody>
            {meter.heaviest.map(({ name, bitsPerSecond }) => (
              <tr key={name}>
                <td class="ellipsis" title={name}>
                  {name}
                </td>
                <td class="number">{formatBits(bitsPerSecond)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {report?.file && <small class="muted link-file">Recording to {report.file}</small>}
    </Dialog>
  );
}
