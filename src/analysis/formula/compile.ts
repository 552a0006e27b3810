// Turns a parsed formula into closures. No text is ever run as JavaScript.

import type { Signal } from "../../recording/signal.ts";
import { isMostlyNumbers, numberAmongText, type TextCensus } from "../as-numbers.ts";
import { nearest } from "../suggest.ts";
import { CONSTANTS, type FormulaFunction, FUNCTIONS, OPERATORS, signatureOf } from "./functions.ts";
import { type Expression, FormulaError } from "./parser.ts";
import { HistoryStage, type Moment, PointwiseStage, type Stage } from "./stages.ts";

type Call = Extract<Expression, { kind: "call" }>;
type Numeric = (moment: Moment) => number;
type Labels = Readonly<Record<string, string>>;
type Term =
  | { kind: "number" | "boolean"; evaluate: Numeric; labels?: Labels; isFloat?: boolean }
  /** `numbers` reads a signal that has some among its text. */
  | { kind: "text"; evaluate: (moment: Moment) => string; numbers?: { evaluate: Numeric; areMost: boolean } };

interface Inputs {
  signalOf(path: string): Signal;
  censusOf(path: string): TextCensus;
}

export interface CompiledFormula extends Required<Stage> {
  readonly stageCount: number;
}

const COMPARISONS = new Set(["<", "<=", ">", ">=", "==", "!="]);
/** Their result is one of their arguments, but for its sign. */
const KEEP_PRECISION = new Set(["unary-", "unary+", "abs", "min", "max", "clamp", "if"]);

/** A 32-bit float that was set to 0.1 is not the double 0.1, so what it is compared with is rounded as it was. */
const asFloat =
  (evaluate: Numeric): Numeric =>
  (moment) => {
    const value = evaluate(moment);
    const rounded = Math.fround(value);
    return rounded !== 0 && Number.isFinite(rounded) ? rounded : value;
  };

function applied(apply: (...values: number[]) => number, args: Numeric[]): Numeric {
  const [a, b] = args;
  if (args.length === 1) return (moment) => apply(a(moment));
  if (args.length === 2) return (moment) => apply(a(moment), b(moment));
  return (moment) => apply(...args.map((arg) => arg(moment)));
}

function lookUp(call: Call): [name: string, FormulaFunction] {
  const operator = OPERATORS.get(call.name);
  if (operator) return [call.name, operator];
  const found = [...FUNCTIONS].find(([name]) => name.toLowerCase() === call.name.toLowerCase());
  if (!found) {
    const [meant] = nearest(call.name, [...FUNCTIONS.keys()], 1);
    const place = { from: call.from, to: call.from + call.name.length };
    throw new FormulaError(`There is no function ${call.name}; did you mean ${meant}?`, place);
  }
  const { parameters } = found[1];
  const fits =
    parameters.at(-1) === "…" ? call.args.length >= parameters.length - 1 : call.args.length === parameters.length;
  if (!fits) throw new FormulaError(`It is written ${signatureOf(...found)}`, call);
  return found;
}

/** Compiles the part of a formula that is worked out sample by sample. */
class StageCompiler {
  readonly #inputs: Inputs;
  readonly #stages: Stage[];
  readonly #signals: Signal[] = [];

  constructor(inputs: Inputs, stages: Stage[]) {
    this.#inputs = inputs;
    this.#stages = stages;
  }

  finish(expression: Expression, mustBeNumeric: boolean): Signal {
    const given = this.#term(expression);
    const term =
      mustBeNumeric || (given.kind === "text" && given.numbers?.areMost) ? this.#numeric(expression, given) : given;
    if (this.#signals.length === 0) throw new FormulaError("This needs a signal, written as {path}", expression);
    const labels = term.kind === "text" ? undefined : term.labels;
    const stage = new PointwiseStage(this.#signals, { kind: term.kind, type: "formula", labels }, term.evaluate);
    this.#stages.push(stage);
    return stage.output;
  }

  #input(signal: Signal, census: TextCensus = signal): Term {
    if (!this.#signals.includes(signal)) this.#signals.push(signal);
    const slot = this.#signals.indexOf(signal);
    if (signal.isText) {
      const numbers = { evaluate: numberAmongText(signal, slot), areMost: isMostlyNumbers(census) };
      return {
        kind: "text",
        evaluate: ({ values }) => signal.texts[values[slot]],
        numbers: census.numbersAmongText > 0 ? numbers : undefined,
      };
    }
    const { kind, type, labels } = signal.facts;
    const isFloat = /^float(32)?$/.test(type);
    return { kind: kind === "boolean" ? kind : "number", evaluate: ({ values }) => values[slot], labels, isFloat };
  }

  #term(expression: Expression): Term {
    switch (expression.kind) {
      case "number":
        return { kind: "number", evaluate: () => expression.value };
      case "text":
        return { kind: "text", evaluate: () => expression.text };
      case "path":
        return this.#input(this.#inputs.signalOf(expression.text), this.#inputs.censusOf(expression.text));
      case "call":
        return this.#call(expression);
      case "name": {
        const value = CONSTANTS.get(expression.text);
        if (value !== undefined)
          return { kind: /^(true|false)$/.test(expression.text) ? "boolean" : "number", evaluate: () => value };
        throw new FormulaError(
          `${expression.text} is unknown. A signal is written as {path}, and text in quotes`,
          expression,
        );
      }
    }
  }

  #numeric(expression: Expression, term = this.#term(expression)): Extract<Term, { evaluate: Numeric }> {
    if (term.kind !== "text") return term;
    if (!term.numbers) throw new FormulaError("This is text, where a number is needed", expression);
    return { kind: "number", evaluate: term.numbers.evaluate };
  }

  #text(expression: Expression, term = this.#term(expression)): (moment: Moment) => string {
    if (term.kind !== "text") throw new FormulaError("This is a number, where text is needed", expression);
    return term.evaluate;
  }

  #call(call: Call): Term {
    const [name, { apply, givesBoolean }] = lookUp(call);
    const terms: (Term | undefined)[] = [];
    const named = name === "==" || name === "!=" ? this.#namedEquality(call, name === "==", terms) : undefined;
    if (named) return named;
    if (apply) {
      const args = call.args.map((arg, i) => this.#numeric(arg, terms[i]));
      const hasFloat = args.some(({ isFloat }) => isFloat);
      const values = args.map(({ evaluate }) => (hasFloat && COMPARISONS.has(name) ? asFloat(evaluate) : evaluate));
      return {
        kind: givesBoolean ? "boolean" : "number",
        evaluate: applied(apply, values),
        isFloat: hasFloat && KEEP_PRECISION.has(name),
      };
    }
    if (name === "time") return { kind: "number", evaluate: ({ timeUs }) => timeUs / 1e6 };
    if (name !== "contains") return this.#history(name, call);
    const [text, part] = call.args.map((arg) => this.#text(arg));
    return {
      kind: "boolean",
      evaluate: (moment) => Number(text(moment).toLowerCase().includes(part(moment).toLowerCase())),
    };
  }

  /**
   * Of two texts, or of an enum and a bare or quoted name, which is then one of its values. Nothing for numbers, whose
   * terms are left in `terms` so that they are not compiled twice.
   */
  #namedEquality({ args }: Call, wanted: boolean, terms: (Term | undefined)[]): Term | undefined {
    const isWord = (arg: Expression): boolean => arg.kind === "name" || arg.kind === "text";
    const [first, second] = isWord(args[0]) ? [1, 0] : [0, 1];
    const [left, other] = [this.#term(args[first]), args[second]];
    terms[first] = left;
    let right: (moment: Moment) => number | string;
    if (left.kind === "text") {
      const term = this.#term(other);
      terms[second] = term;
      if (term.kind !== "text" && left.numbers) return undefined;
      right = this.#text(other, term);
    } else if (left.labels && (other.kind === "text" || other.kind === "name")) {
      const value = Object.keys(left.labels).find((key) => left.labels?.[key] === other.text);
      const names = Object.values(left.labels).join(", ");
      if (value === undefined) throw new FormulaError(`The enum has no ${other.text}; it has ${names}`, other);
      right = () => Number(value);
    } else {
      return undefined;
    }
    return { kind: "boolean", evaluate: (moment) => Number((left.evaluate(moment) === right(moment)) === wanted) };
  }

  /** These see only their own argument's samples, whatever else the formula reads. */
  #history(name: string, { args: [argument, window] }: Call): Term {
    const input = new StageCompiler(this.#inputs, this.#stages).finish(argument, true);
    const windowUs = window?.kind === "number" ? window.value * 1e6 : 0;
    if (window && !(windowUs > 0)) throw new FormulaError("The window must be a number of seconds above 0", window);
    const stage = new HistoryStage(input, windowUs, (history, index) => {
      if (name === "derivative") return history.derivative(index);
      return name === "integral" ? history.integral(index) : history.movingAverage(index);
    });
    this.#stages.push(stage);
    return this.#input(stage.output);
  }
}

/** `censusOf` is for signals that are not whole. */
export function compileFormula(
  expression: Expression,
  signalOf: Inputs["signalOf"],
  censusOf: Inputs["censusOf"] = signalOf,
): CompiledFormula {
  const stages: Stage[] = [];
  const output = new StageCompiler({ signalOf, censusOf }, stages).finish(expression, false);
  return {
    output,
    update() {
      for (const stage of stages) stage.update();
    },
    forget(beforeUs) {
      for (const stage of stages) stage.forget?.(beforeUs);
      output.forget(beforeUs);
    },
    stageCount: stages.length,
  };
}
