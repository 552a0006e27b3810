import { groupedBy, type Occurrence, type Rule } from "../rule.ts";
import { survey } from "../survey.ts";

/** A signal that comes back from NaN this often uses it to say "no value", as vision code does with no target. */
const HABITUAL = 5;
/** So many channels that turn NaN within a few loops have caught it from each other. */
const SPREAD_CHANNELS = 5;
const SPREAD_US = 100_000;

function withSpreadAsOne(found: Occurrence[]): Occurrence[] {
  let startUs = -Infinity;
  const waves = groupedBy(
    found.toSorted((a, b) => a.fromUs - b.fromUs),
    ({ fromUs, severity }) => {
      if (severity === "info") return undefined;
      if (fromUs - startUs > SPREAD_US) startUs = fromUs;
      return startUs;
    },
  );
  return waves.flatMap((wave) => {
    const evidence = groupedBy(wave, ({ key }) => key).flatMap(([{ path }]) => path ?? []);
    if (evidence.length < SPREAD_CHANNELS || wave[0].severity === "info") return wave;
    const [{ key, path }] = wave;
    const stayed = wave.some(({ size }) => size === Infinity) ? ", and some stayed so" : "";
    const message = `${path} turned NaN, and with it ${evidence.length - 1} more channels${stayed}`;
    return wave.map((one) => ({ ...one, key, path, message, evidence }));
  });
}

export const notANumber: Rule = {
  name: "nan",
  needs: "a signal of floating-point numbers",
  advice: "Find what feeds it: a division by zero, a root of a negative number, or a sensor that gave no reading.",
  async check(evidence) {
    const { watches, channels } = await evidence.shared(survey);
    const unheard = channels.map((channel) => evidence.recording.unheard(channel));
    for (const spans of new Map(unheard.map((one) => [one.flatMap(Object.values).join(), one])).values())
      evidence.reliesOn(spans);
    if (watches.length === 0) return undefined;
    const found = watches.flatMap(({ leaf: { path, parts }, spans }) =>
      spans.map(
        ({ fromUs, toUs }): Occurrence => ({
          fromUs,
          toUs: toUs < Infinity ? toUs : Math.max(fromUs, evidence.range.toUs),
          severity: spans.length >= HABITUAL ? "info" : "warning",
          path,
          key: parts[0].channel.name,
          message: `${path} turned NaN${toUs < Infinity ? "" : ", and stayed so"}`,
          size: toUs - fromUs,
        }),
      ),
    );
    return withSpreadAsOne(found);
  },
};
