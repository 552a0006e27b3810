// What a whole source shows of a layer's signal, so that how it is read does not change with the cursor.
import type { Distribution } from "../../src/server/protocol/index.ts";
import { request } from "../engine/client.ts";
import { revisionAt, sources } from "../state/sources.ts";
import { type ArrayFacts, isLimelight } from "./packings.ts";
import type { Reach } from "./stage.ts";

export interface Survey extends ArrayFacts {
  /** The paths of the x and y of its first pose. */
  position?: [x: string, y: string];
  reach?: Reach;
  /** It is the folder of a Mechanism2d, even if a channel has that name too. */
  isMechanism: boolean;
}

/** One past 21, the first length that both triples and quaternion poses can have. */
const MOST_LEAVES = 22;
const LIVE_SURVEY_MS = 3000;
const MOST_REMEMBERED = 500;

/** Without the wildest few, where there are enough for that. */
function usualRange({ percentiles, min, max, count }: Distribution): [number, number] {
  const [low, high] = [percentiles[0], percentiles.at(-1)];
  return count >= 100 && low && high ? [low.value, high.value] : [Number(min), Number(max)];
}

/** Over a slow link a table's `.type` may be announced and not sent, so a `Robot` beside it also tells. */
async function isField2dObject(source: number, path: string): Promise<boolean> {
  const paths = [".type", "Robot"].map((name) => path.replace(/[^/]*$/, name));
  const [type, robot] = await request("structures", { source, paths });
  if (type && "value" in type) return type.value === "Field2d";
  return (type === null && !(robot && "error" in robot)) || /Field[^/]*\/Robot$/i.test(path);
}

async function takeSurvey(source: number, path: string): Promise<Survey> {
  const [leaves, isInField2d, [dims]] = await Promise.all([
    request("expand", { source, pattern: path, limit: MOST_LEAVES }),
    isField2dObject(source, path),
    request("structures", { source, paths: [`${path}/dims`] }),
  ]);
  const isPlain = leaves.length > 0 && leaves.every((leaf, index) => leaf.endsWith(`/${index}`));
  const [x, y] = isPlain ? leaves : ["/x", "/y"].map((end) => leaves.find((leaf) => leaf.endsWith(end)));
  const position: Survey["position"] = x && y ? [x, y] : undefined;
  const paths = isLimelight(path) ? [] : isPlain && !isInField2d ? leaves : (position ?? []);
  const found = (await request("statistics", { source, paths })).filter((each) => "count" in each);
  const elements = paths === leaves && found.length === leaves.length ? found : [];
  // An array has had a length if one of its elements has more samples than the next.
  const endsAt = (index: number) => elements[index].count > (elements[index + 1]?.count ?? 0);
  return {
    isInField2d,
    isMechanism: !(dims && "error" in dims),
    isIntegers: found[0]?.kind === "integer",
    lengths: elements.flatMap((_, index) => (index + 1 < MOST_LEAVES && endsAt(index) ? [index + 1] : [])),
    largest: elements.map(({ min, max }) => Math.max(Math.abs(Number(min)), Math.abs(Number(max)))),
    position,
    reach: found.length >= 2 ? [usualRange(found[0]), usualRange(found[1])] : undefined,
  };
}

const remembered = new Map<string, { revision: string; takenAt: number; survey: Promise<Survey> }>();

/** A live source is surveyed again now and then, and the last survey serves until that is done. */
export function surveyOf(source: number, path: string): Promise<Survey> {
  const status = sources.peek().find(({ id }) => id === source);
  const isLive = status?.kind !== "log";
  const revision = isLive ? String(status?.channelsRevision) : revisionAt(status);
  const key = `${source}:${status?.location}:${path}`;
  const known = remembered.get(key);
  if (known?.revision !== revision) {
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    const survey = takeSurvey(source, path);
    remembered.set(key, { revision, survey, takenAt: Date.now() });
    survey.catch(() => remembered.delete(key));
    return survey;
  }
  if (isLive && Date.now() - known.takenAt > LIVE_SURVEY_MS) {
    known.takenAt = Infinity;
    takeSurvey(source, path).then(
      (survey) => Object.assign(known, { survey: Promise.resolve(survey), takenAt: Date.now() }),
      () => remembered.delete(key),
    );
  }
  return known.survey;
}
