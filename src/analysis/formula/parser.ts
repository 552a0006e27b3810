/** Where something is in a formula's text. */
export interface Place {
  from: number;
  to: number;
}

export class FormulaError extends Error implements Place {
  readonly reason: string;
  readonly from: number;
  readonly to: number;

  constructor(reason: string, { from, to }: Place) {
    super(`${reason} (at character ${from + 1} of the formula)`);
    this.reason = reason;
    this.from = from;
    this.to = to;
  }
}

export type Expression = Place &
  (
    | { kind: "number"; value: number }
    | { kind: "text" | "path" | "name"; text: string }
    /** Operators are calls too, named by their symbol. */
    | { kind: "call"; name: string; args: Expression[] }
  );

export const MAX_FORMULA_LENGTH = 10_000;
export const MAX_FORMULA_DEPTH = 200;

const TOKEN =
  /\{(?:\\.|[^\\}])*\}|"[^"]*"|'[^']*'|0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\p{L}_][\p{L}\d_]*|[<>=!]=|<>|&&|\|\||\*\*|\S/giu;

const SYNONYMS = new Map(Object.entries({ and: "&&", or: "||", not: "!", "=": "==", "<>": "!=", "**": "^" }));
const LEVELS = [["||"], ["&&"], ["==", "!="], ["<", "<=", ">", ">="], ["+", "-"], ["*", "/", "%"], [], ["^"]];
const levelOf = (symbol: string): number => LEVELS.findIndex((symbols: string[]) => symbols.includes(symbol));
/** So `-x ^ 2` is negative, and `not a < b` negates the comparison. */
const OPERAND_LEVELS = new Map(Object.entries({ "-": 6, "+": 6, "!": 2 }));

type Token = Place & { text: string };

class Parser {
  readonly #tokens: Token[];
  #at = 0;
  #depth = 0;

  constructor(formula: string) {
    const found = [...formula.replace(/^\s*=/, (lead) => " ".repeat(lead.length)).matchAll(TOKEN)];
    this.#tokens = found.map(({ 0: text, index }) => ({
      text: SYNONYMS.get(text) ?? text,
      from: index,
      to: index + text.length,
    }));
    this.#tokens.push({ text: "", from: formula.length, to: formula.length });
  }

  whole(): Expression {
    const expression = this.#expression();
    if (this.#next.text !== "") throw this.#unexpected("an operator");
    return expression;
  }

  get #next(): Token {
    return this.#tokens[this.#at];
  }

  #expression(): Expression {
    const condition = this.#binary(0);
    if (!this.#accept("?")) return condition;
    this.#descend();
    const whenTrue = this.#expression();
    this.#expect(":");
    const args = [condition, whenTrue, this.#expression()];
    this.#depth--;
    return { kind: "call", name: "if", args, from: condition.from, to: args[2].to };
  }

  #descend(): void {
    if (++this.#depth <= MAX_FORMULA_DEPTH) return;
    throw new FormulaError(`The formula is nested deeper than the limit of ${MAX_FORMULA_DEPTH}`, this.#next);
  }

  #binary(lowest: number): Expression {
    const depth = this.#depth;
    this.#descend();
    let left = this.#operand();
    for (let level = levelOf(this.#next.text); level >= lowest; level = levelOf(this.#next.text)) {
      const name = this.#tokens[this.#at++].text;
      const right = this.#binary(name === "^" ? level : level + 1);
      left = { kind: "call", name, args: [left, right], from: left.from, to: right.to };
      this.#descend();
    }
    this.#depth = depth;
    return left;
  }

  #operand(): Expression {
    const token = this.#next;
    const { text, from, to } = token;
    if (text === "{") throw new FormulaError("This path has no closing }", token);
    if (text === '"' || text === "'") throw new FormulaError("This text has no closing quote", token);
    if (!/^[-+!({"'\d\p{L}_]|^\.\d/u.test(text) || text === "!=")
      throw this.#unexpected("a number, a function or a {path}");
    this.#at++;
    const level = OPERAND_LEVELS.get(text);
    if (level !== undefined) {
      const operand = this.#binary(level);
      return { kind: "call", name: `unary${text}`, args: [operand], from, to: operand.to };
    }
    if (text === "(") return { ...this.#expression(), from, to: this.#expect(")").to };
    if (text[0] === "{") return { kind: "path", text: text.slice(1, -1).replace(/\\([\\}])/g, "$1"), from, to };
    if (text[0] === '"' || text[0] === "'") return { kind: "text", text: text.slice(1, -1), from, to };
    if (/^[\d.]/.test(text)) return { kind: "number", value: Number(text), from, to };
    if (!this.#accept("(")) return { kind: "name", text, from, to };
    const args: Expression[] = [];
    if (this.#next.text !== ")") {
      do args.push(this.#expression());
      while (this.#accept(","));
    }
    return { kind: "call", name: text, args, from, to: this.#expect(")").to };
  }

  #accept(symbol: string): boolean {
    const found = this.#next.text === symbol;
    if (found) this.#at++;
    return found;
  }

  #expect(symbol: string): Token {
    if (!this.#accept(symbol)) throw this.#unexpected(`"${symbol}"`);
    return this.#tokens[this.#at - 1];
  }

  #unexpected(expected: string): FormulaError {
    const { text } = this.#next;
    return new FormulaError(`Expected ${expected}, but found ${text === "" ? "the end" : `"${text}"`}`, this.#next);
  }
}

/** The leading `=` is optional. */
export function parseFormula(formula: string): Expression {
  if (formula.length <= MAX_FORMULA_LENGTH) return new Parser(formula).whole();
  const place = { from: MAX_FORMULA_LENGTH, to: formula.length };
  throw new FormulaError(`The formula is longer than the limit of ${MAX_FORMULA_LENGTH} characters`, place);
}

export function pathNodes(expression: Expression): (Place & { text: string })[] {
  if (expression.kind === "call") return expression.args.flatMap(pathNodes);
  return expression.kind === "path" ? [expression] : [];
}

/** A path as it is written inside a formula. */
export const quotePath = (path: string): string => `{${path.replace(/[\\}]/g, "\\$&")}}`;
