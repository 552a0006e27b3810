// Whole decoded values for panels: a pose, a list of them, or a folder such as a Mechanism2d.

import { z } from "zod";
import { AbsentError } from "../../analysis/query.ts";
import type { Value } from "../../decoders/contract.ts";
import { isRecord } from "../../decoders/values.ts";
import type { Member } from "../../recording/members/catalog.ts";
import type { HeldStructure, Structure } from "../protocol/index.ts";
import { pathsParams, type RouteFile, unavailable } from "../route.ts";
import type { Source } from "../source.ts";

const MOST_CHANNELS = 5000;

/** MessagePack carries neither a `bigint` nor a member called `__proto__`. */
function toStructure(value: Value | undefined): Structure {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (Array.isArray(value)) return value.map(toStructure);
  if (!isRecord(value)) return value ?? null;
  return recordOf(Object.entries(value));
}

const recordOf = (entries: [string, Value | undefined][]): Structure =>
  Object.fromEntries(
    entries.flatMap(([name, value]) =>
      name === "__proto__" || value === undefined ? [] : [[name, toStructure(value)]],
    ),
  );

async function folderAt(
  source: Source,
  folder: string,
  members: Member[],
  atUs?: number,
): Promise<HeldStructure | null> {
  if (members.length > MOST_CHANNELS) throw new Error(`${folder} has over the limit of ${MOST_CHANNELS} channels`);
  const held = (await source.valuesAt(members, atUs)).flatMap((sample, i) =>
    !sample || sample.value instanceof Error
      ? []
      : [{ name: members[i].path.slice(folder.length + 1), value: sample.value, timeUs: sample.timeUs }],
  );
  if (held.length === 0) return null;
  const timeUs = held.reduce((latest, one) => Math.max(latest, one.timeUs), -Infinity);
  return { path: folder, type: "folder", timeUs, value: recordOf(held.map(({ name, value }) => [name, value])) };
}

async function structureAt(source: Source, path: string, atUs?: number): Promise<HeldStructure | null> {
  const { catalog } = source.recording;
  const member = await catalog.findAnyPrefix(path);
  if (!member) {
    const folder = catalog.folderAnyPrefix(path.replace(/\/$/, ""));
    if (!folder) throw new AbsentError(path);
    return folderAt(source, folder.path, folder.members, atUs);
  }
  const [held] = await source.valuesAt([member], atUs);
  if (held?.value instanceof Error) throw held.value;
  const { type } = member.parts[member.parts.length - 1].shape;
  return held ? { path: member.path, type, timeUs: held.timeUs, value: toStructure(held.value) } : null;
}

const routes: RouteFile = ({ sources }) => ({
  structures: {
    params: pathsParams.extend({ timeUs: z.number().optional() }),
    forViewers: true,
    handle({ source, paths, timeUs }) {
      return Promise.all(paths.map((path) => structureAt(sources.get(source), path, timeUs).catch(unavailable)));
    },
  },
});

export default routes;
