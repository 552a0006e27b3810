export interface TrendPoint {
  name: string;
  value: number | null;
  standsOut: boolean;
}

const [WIDTH, HEIGHT, EDGE] = [84, 26, 4];

/** A figure over the matches, in the order in which they were played. */
export function Trend({ label, points }: { label: string; points: TrendPoint[] }) {
  const known = points.flatMap(({ value, ...point }, index) => (value === null ? [] : [{ ...point, value, index }]));
  if (known.length < 2) return null;
  const [low, high] = [Math.min, Math.max].map((pick) => pick(...known.map(({ value }) => value)));
  const dots = known.map((point) => ({
    ...point,
    x: EDGE + ((WIDTH - 2 * EDGE) * point.index) / (points.length - 1),
    y: high > low ? EDGE + ((HEIGHT - 2 * EDGE) * (high - point.value)) / (high - low) : HEIGHT / 2,
  }));
  return (
    <svg
      class="trend"
      width={WIDTH}
      height={HEIGHT}
      role="img"
      aria-label={`${label} by match, from ${low} to ${high}`}
    >
      <polyline points={dots.map(({ x, y }) => `${x},${y}`).join(" ")} />
      {dots.map(({ index, x, y, name, value, standsOut }) => (
        <circle key={index} cx={x} cy={y} r={standsOut ? 3 : 1.5} class={standsOut ? "stands-out" : ""}>
          <title>{`${name}: ${value}`}</title>
        </circle>
      ))}
    </svg>
  );
}
