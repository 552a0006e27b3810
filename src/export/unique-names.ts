/**
 * Gives each name back, with a number if an earlier one, or one in `reserved`, is the same. A name that is made up so
 * gives way to all that are given. Names with the same key count as the same.
 */
export function uniqueNames(
  names: readonly string[],
  { keyOf = (name: string): string => name, reserved = [] as readonly string[] } = {},
): string[] {
  const given = new Set(names.map(keyOf));
  const taken = new Set(reserved.map(keyOf));
  const lastNumbers = new Map<string, number>();
  return names.map((name) => {
    let [unique, number] = [name, lastNumbers.get(name) ?? 1];
    while (taken.has(keyOf(unique)) || (unique !== name && given.has(keyOf(unique)))) unique = `${name}_${++number}`;
    lastNumbers.set(name, number);
    taken.add(keyOf(unique));
    return unique;
  });
}
