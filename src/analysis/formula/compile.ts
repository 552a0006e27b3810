// Turns a parsed formula into closures. No text is ever run as JavaScript.

import type { TimeRange } from "../../log/time-census.ts";
import type { Signal } from "../../recording/signal.ts";
import { nearest } from "../suggest.ts";
import { CONSTANTS, type FormulaFunction, FUNCTIONS, OPERATORS, signatureOf } from "./functions.ts";
import { type Expression, FormulaError } from "./parser.ts";
import { HistoryStage, type Moment, PointwiseStage, type Stage } from "./stages.ts";

type Call = Extract<Expression, { kind: "call" }>;
type Numeric = (moment: Moment) => number;
type Labels = Readonly<Record<string, string>>;
type Term =
  | { kind: "number" | "boolean"; evaluate: Numeric; labels?: Labels }
  | { kind: "text"; evaluate: (moment: Moment) => string };

export interface FormulaInputs {
  signalOf(path: string): Signal;
  gaps: readonly TimeRange[];
}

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
  readonly #inputs: FormulaInputs;
  readonly #stages: Stage[];
  readonly #signals: Signal[] = [];

  constructor(inputs: FormulaInputs, stages: Stage[]) {
    this.#inputs = inputs;
    this.#stages = stages;
  }

  finish(expression: Expression, mustBeNumeric: boolean): Signal {
    const term = mustBeNumeric ? this.#numeric(expression) : this.#term(expression);
    if (this.#signals.length === 0) throw new FormulaError("This needs a signal, written as {path}", expression);
    const labels = term.kind === "text" ? undefined : term.labels;
    const stage = new PointwiseStage(this.#signals, { kind: term.kind, type: "formula", labels }, term.evaluate);
    this.#stages.push(stage);
    return stage.output;
  }

  #input(signal: Signal): Term {
    if (!this.#signals.includes(signal)) this.#signals.push(signal);
    const slot = this.#signals.indexOf(signal);
    if (signal.isText) return { kind: "text", evaluate: ({ values }) => signal.texts[values[slot]] };
    const { kind, labels } = signal.facts;
    return { kind: kind === "boolean" ? kind : "number", evaluate: ({ values }) => values[slot], labels };
  }

  #term(expression: Expression): Term {
    switch (expression.kind) {
      case "number":
        return { kind: "number", evaluate: () => expression.value };
      case "text":
        return { kind: "text", evaluate: () => expression.text };
      case "path":
        return this.#input(this.#inputs.signalOf(expression.text));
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

  #numeric(expression: Expression): Term & { evaluate: Numeric } {
    const term = this.#term(expression);
    if (term.kind === "text") throw new FormulaError("This is text, where a number is needed", expression);
    return term;
  }

  #text(expression: Expression): (moment: Moment) => string {
    const term = this.#term(expression);
    if (term.kind !== "text") throw new FormulaError("This is a number, where text is needed", expression);
    return term.evaluate;
  }

  #call(call: Call): Term {
    const [name, { apply, givesBoolean }] = lookUp(call);
    if (name === "==" || name === "!=") return this.#equality(call, name === "==");
    if (apply) {
      const args = call.args.map((arg) => this.#numeric(arg).evaluate);
      return { kind: givesBoolean ? "boolean" : "number", evaluate: applied(apply, args) };
    }
    if (name === "time") return { kind: "number", evaluate: ({ timeUs }) => timeUs / 1e6 };
    if (name !== "contains") return this.#history(name, call);
    const [text, part] = call.args.map((arg) => this.#text(arg));
    return {
      kind: "boolean",
      evaluate: (moment) => Number(text(moment).toLowerCase().includes(part(moment).toLowerCase())),
    };
  }

  /** Beside an enum, a bare or quoted name is one of its values. */
  #equality({ args }: Call, wanted: boolean): Term {
    const isWord = (arg: Expression): boolean => arg.kind === "name" || arg.kind === "text";
    const [first, second] = isWord(args[0]) ? [args[1], args[0]] : args;
    const left = this.#term(first);
    let right: (moment: Moment) => number | string;
    if (left.kind === "text") {
      right = this.#text(second);
    } else if (left.labels && (second.kind === "text" || second.kind === "name")) {
      const value = Object.keys(left.labels).find((key) => left.labels?.[key] === second.text);
      const names = Object.values(left.labels).join(", ");
      if (value === undefined) throw new FormulaError(`The enum has no ${second.text}; it has ${names}`, second);
      right = () => Number(value);
    } else {
      right = this.#numeric(second).evaluate;
    }
    return { kind: "boolean", evaluate: (moment) => Number((left.evaluate(moment) === right(moment)) === wanted) };
  }

  /** These see only their own argument's samples, whatever else the formula reads. */
  #history(name: string, { args: [argument, window] }: Call): Term {
    const input = new StageCompiler(this.#inputs, this.#stages).finish(argument, true);
    const windowUs = window?.kind === "number" ? window.value * 1e6 : 0;
    if (window && !(windowUs > 0)) throw new FormulaError("The window must be a number of seconds above 0", window);
    const stage = new HistoryStage(input, this.#inputs.gaps, (history, index) => {
      if (name === "derivative") return history.derivative(index);
      return name === "integral" ? history.integral(index) : history.movingAverage(index, windowUs);
    });
    this.#stages.push(stage);
    return this.#input(stage.output);
  }
}

export function compileFormula(expression: Expression, inputs: FormulaInputs): Stage {
  const stages: Stage[] = [];
  const output = new StageCompiler(inputs, stages).finish(expression, false);
  return {
    output,
    update() {
      for (const stage of stages) stage.update();
    },
  };
}
