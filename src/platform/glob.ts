export const isGlob = (pattern: string): boolean => pattern.includes("*");

/** The positions at which `part` ends, having started at one of `starts`. */
function afterLiteral(text: string, part: string, starts: number[]): number[] {
  return starts.filter((at) => text.startsWith(part, at)).map((at) => at + part.length);
}

function afterStar(text: string, starts: number[], crossesSlashes: boolean): number[] {
  const ends: number[] = [];
  for (const start of starts) {
    if (start <= (ends.at(-1) ?? -1)) continue;
    const slash = crossesSlashes ? -1 : text.indexOf("/", start);
    for (let at = start; at <= (slash < 0 ? text.length : slash); at++) ends.push(at);
  }
  return ends;
}

/**
 * `*` is any text within one step of a path and `**` any text at all; between slashes it may also be no step.
 * Nothing else is special. Not a regular expression, whose backtracking many stars would make explode.
 */
export function globMatcher(pattern: string): (text: string) => boolean {
  if (pattern === "**") return () => true;
  const parts = pattern.split(/((?<=^|\/)\*{2,}\/|\*+)/);
  return (text) => {
    if (!text.startsWith(parts[0])) return false;
    let ends = [0];
    for (const [i, part] of parts.entries()) {
      if (i % 2 === 0) {
        ends = afterLiteral(text, part, ends);
      } else {
        const reached = afterStar(text, ends, part !== "*");
        ends = part.endsWith("/") ? reached.filter((at) => at === 0 || text[at - 1] === "/") : reached;
      }
    }
    return ends.at(-1) === text.length;
  };
}
