/** The word or the path in braces that the caret is in, which a suggestion would replace. */
export interface Fragment {
  kind: "path" | "word";
  /** What is typed of it, up to the caret. */
  typed: string;
  from: number;
  to: number;
}

export function fragmentAt(text: string, caret: number): Fragment | undefined {
  const before = text.slice(0, caret);
  const brace = before.lastIndexOf("{");
  if (brace > before.lastIndexOf("}")) {
    const rest = /^[^{}]*\}/.exec(text.slice(caret))?.[0] ?? "";
    return { kind: "path", typed: before.slice(brace + 1), from: brace, to: caret + rest.length };
  }
  const outsidePaths = before.replace(/\{[^}]*\}/g, "");
  const isInText = /["']/.test(outsidePaths.replace(/"[^"]*"|'[^']*'/g, ""));
  const typed = /(?<![\w.])[A-Za-z_]\w*$/.exec(before)?.[0];
  if (!typed || isInText) return undefined;
  return {
    kind: "word",
    typed,
    from: caret - typed.length,
    to: caret + (/^\w*/.exec(text.slice(caret))?.[0].length ?? 0),
  };
}
