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

async function takeSurvey(source: number, path: string): Promise<Survey> {
  const [leaves, [tableType]] = await Promise.all([
    request("expand", { source, pattern: path, limit: MOST_LEAVES }),
    request("structures", { source, paths: [path.replace(/[^/]*$/, ".type")] }),
  ]);
  const isInField2d =
    (tableType !== null && "value" in tableType && tableType.value === "Field2d") || /Field[^/]*\/Robot$/i.test(path);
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
    isIntegers: found[0]?.kind === "integer",
    lengths: elements.flatMap((_, index) => (index + 1 < MOST_LEAVES && endsAt(index) ? [index + 1] : [])),
    largest: elements.map(({ min, max }) => Math.max(Math.abs(Number(min)), Math.abs(Number(max)))),
    position,
    reach: found.length >= 2 ? [usualRange(found[0]), usualRange(found[1])] : undefined,
  };
}

const remembered = new Map<string, { revision: string; survey: Promise<Survey> }>();

export function surveyOf(source: number, path: string): Promise<Survey> {
  const status = sources.peek().find(({ id }) => id === source);
  const revision =
    status?.kind === "log"
      ? revisionAt(status)
      : `${status?.channelsRevision}:${Math.floor(Date.now() / LIVE_SURVEY_MS)}`;
  const key = `${source}:${status?.location}:${path}`;
  const known = remembered.get(key);
  if (known?.revision === revision) return known.survey;
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  const survey = takeSurvey(source, path);
  remembered.set(key, { revision, survey });
  survey.catch(() => remembered.delete(key));
  return survey;
}
