import {
  channels,
  counted,
  formatNumber,
  LegendEntry,
  LegendList,
  type Mechanism,
  mechanismOf,
  namesOf,
  type PanelProps,
  Suggestions,
  useStructures,
  whyUnavailable,
  withoutPath,
} from "../../api.ts";
import type { MechanismState } from "./state.ts";

const MOST_SUGGESTED = 8;

function mechanismsInSource(): string[] {
  const names = new Set(channels.value.channels.flatMap(({ name, count }) => (count > 0 ? [name] : [])));
  const folders = [...names].flatMap((name) => /^(.*)\/dims$/.exec(name)?.[1] ?? []);
  return folders.filter((folder) => names.has(`${folder}/backgroundColor`));
}

/** They share their origin, at the bottom left. The first one gives the background. */
function Drawing({ mechanisms }: { mechanisms: Mechanism[] }) {
  const [width, height] = [0, 1].map((axis) => Math.max(1e-6, ...mechanisms.map(({ dimensions }) => dimensions[axis])));
  return (
    <svg role="img" aria-label="The mechanism" viewBox={`0 0 ${width} ${height}`}>
      <rect width={width} height={height} fill={mechanisms[0].backgroundColor ?? "var(--carpet)"} />
      <g transform={`matrix(1 0 0 -1 0 ${height})`} stroke-linecap="round">
        {mechanisms.flatMap(({ ligaments }, index) =>
          ligaments.map(({ name, start, end, color, weight, angle, length }) => (
            <line
              key={`${index}/${name}`}
              {...{ x1: start[0], y1: start[1], x2: end[0], y2: end[1] }}
              stroke={color}
              stroke-width={weight}
              vector-effect="non-scaling-stroke"
            >
              <title>{`${name}: ${formatNumber(length)} at ${formatNumber(angle)}°`}</title>
            </line>
          )),
        )}
      </g>
    </svg>
  );
}

function describe({ ligaments }: Mechanism): string {
  if (ligaments.length !== 1) return counted(ligaments.length, "ligament");
  return `${ligaments[0].length.toFixed(2)} at ${ligaments[0].angle.toFixed(1)}°`;
}

export function MechanismPanel({ state: { paths }, update }: PanelProps<MechanismState>) {
  const answers = useStructures(paths.map((path) => `${path}/`));
  const mechanisms = answers.map((answer) => (answer && "value" in answer ? mechanismOf(answer.value) : undefined));
  const shown = mechanisms.filter((mechanism) => mechanism !== undefined);
  const names = namesOf(paths);
  return (
    <>
      <div class="plot-head">
        {paths.length === 0 ? (
          <Suggestions
            hint="Drag the folder of a Mechanism2d here."
            paths={mechanismsInSource().slice(0, MOST_SUGGESTED)}
            onPick={(path) => update(() => ({ paths: [path] }))}
          />
        ) : (
          <LegendList names={names} valueWidth={110}>
            {paths.map((path, index) => {
              const [answer, mechanism] = [answers[index], mechanisms[index]];
              const failure = answer && "error" in answer ? answer : undefined;
              return (
                <LegendEntry
                  key={path}
                  path={path}
                  name={names[index]}
                  color={mechanism?.ligaments[0]?.color ?? index}
                  value={failure ? whyUnavailable(failure) : mechanism ? describe(mechanism) : "–"}
                  tone={failure && (failure.absent ? "muted" : "error")}
                  menu={() => []}
                  onRemove={() => update(withoutPath(path))}
                />
              );
            })}
          </LegendList>
        )}
      </div>
      <div class="view-canvas present-picture" style={{ margin: "8px" }}>
        {shown.length > 0 && <Drawing mechanisms={shown} />}
      </div>
    </>
  );
}
