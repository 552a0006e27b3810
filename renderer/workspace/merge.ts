// Two windows that changed one stored document each keep their changes.
import { freeColor } from "../ui/colors.ts";
import type { Workspace } from "./document.ts";
import { arrangementOf, reconciled } from "./layout.ts";

type Fields = Record<string, unknown>;

const isFields = (json: unknown): json is Fields => typeof json === "object" && json !== null && !Array.isArray(json);
const textOf = (json: unknown): string | undefined =>
  JSON.stringify(json, (_, part) => (isFields(part) ? Object.fromEntries(Object.entries(part).sort()) : part));

/** What tells an item of a list from the others. One without a name of its own, such as a plot, goes by its items'. */
function namesOf(item: unknown): unknown[] {
  if (!isFields(item)) return [textOf(item)];
  const own = item.id ?? item.path ?? item.name;
  return own === undefined ? Object.values(item).filter(Array.isArray).flat().flatMap(namesOf) : [own];
}

/** The items of a list by a key that is the same in each version of it. */
function keyed(list: unknown[], base: unknown[]): Map<string, unknown> {
  const unmatched = new Map(base.map((item, index) => [`was ${index}`, namesOf(item)]));
  const items = new Map<string, unknown>();
  for (const item of list) {
    const names = namesOf(item);
    const likeness = (old: unknown[]) =>
      old.filter((name) => names.includes(name)).length / (old.length + names.length);
    const [best] = [...unmatched]
      .filter(([, old]) => likeness(old) > 0)
      .sort(([, a], [, b]) => likeness(b) - likeness(a));
    let key = best?.[0] ?? textOf(names.length > 0 ? names : item) ?? "";
    while (items.has(key)) key += "+";
    unmatched.delete(key);
    items.set(key, item);
  }
  return items;
}

function mergedList(base: unknown[], mine: unknown[], theirs: unknown[]): unknown[] {
  const [old, my, their] = [base, mine, theirs].map((list) => keyed(list, base));
  const list: unknown[] = [];
  for (const key of new Set([...my.keys(), ...their.keys()])) {
    const item = merged(old.get(key), my.get(key), their.get(key));
    if (item === undefined) continue;
    // Both windows gave their new trace the next free colour.
    const colors = list.flatMap((other) => (isFields(other) && typeof other.color === "number" ? other.color : []));
    const clashes = !old.has(key) && !my.has(key) && isFields(item) && colors.includes(item.color as number);
    list.push(clashes ? { ...item, color: freeColor(colors) } : item);
  }
  return list;
}

/** Where both changed one value, mine wins. What one changed and the other removed stays. */
export function merged(base: unknown, mine: unknown, theirs: unknown): unknown {
  if (textOf(mine) === textOf(base)) return theirs;
  if (textOf(theirs) === textOf(base)) return mine;
  if (Array.isArray(mine) && Array.isArray(theirs)) return mergedList(Array.isArray(base) ? base : [], mine, theirs);
  if (!isFields(mine) || !isFields(theirs)) return mine ?? theirs;
  const old = isFields(base) ? base : {};
  return Object.fromEntries(
    Object.keys({ ...mine, ...theirs }).map((key) => [key, merged(old[key], mine[key], theirs[key])]),
  );
}

export function mergedWorkspace(base: Workspace, mine: Workspace, theirs: Workspace): Workspace {
  const [old, my, their] = [base, mine, theirs].map(({ layout }) => arrangementOf(layout));
  // Halves of two layouts make no layout. A panel that the chosen one lacks becomes a tab.
  const { layout } = my === old && their !== old ? theirs : mine;
  const rest = merged({ ...base, layout }, { ...mine, layout }, { ...theirs, layout });
  return reconciled(rest as Workspace);
}
