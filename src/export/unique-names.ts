/** Gives each name back, with a number if it is taken. Names with the same key count as the same. */
export function uniqueNames(keyOf = (name: string): string => name): (name: string) => string {
  const taken = new Set<string>();
  const lastNumbers = new Map<string, number>();
  return (name) => {
    let [unique, number] = [name, lastNumbers.get(name) ?? 1];
    while (taken.has(keyOf(unique))) unique = `${name}_${++number}`;
    lastNumbers.set(name, number);
    taken.add(keyOf(unique));
    return unique;
  };
}
