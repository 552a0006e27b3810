import { isAlwaysEmpty, leafFacts, type Member } from "../recording/members/catalog.ts";
import type { Recording } from "../recording/recording.ts";
import type { Signal } from "../recording/signal.ts";
import { compileFormula } from "./formula/compile.ts";
import { FUNCTIONS, OPERATORS } from "./formula/functions.ts";
import { type Expression, FormulaError, type Place, parseFormula, pathNodes } from "./formula/parser.ts";
import type { Stage } from "./formula/stages.ts";

/** The source has no such path, at least for now. */
export class AbsentError extends Error {
  readonly path: string;
  /** Where the path is, if it is in a formula. */
  readonly place: Place | undefined;

  constructor(path: string, place?: Place) {
    super(`There is no signal ${path}`);
    this.path = path;
    this.place = place;
  }
}

const KEPT_FORMULAS = 64;

type Kept = Map<string, { inputs: Signal[]; stage: Stage }>;

/** Formulas in order of use. Each keeps its result, which is then only extended. */
const compiled = new WeakMap<Recording, Kept>();

export const isFormula = (path: string): boolean => path.startsWith("=");

function parse(formula: string): Expression | FormulaError {
  try {
    return parseFormula(formula);
  } catch (error) {
    if (error instanceof FormulaError) return error;
    throw error;
  }
}

/** The path itself, or those that a formula reads. */
export function pathsIn(path: string): string[] {
  if (!isFormula(path)) return [path];
  const expression = parse(path);
  return expression instanceof Error ? [] : pathNodes(expression).map(({ text }) => text);
}

/** Whether its value at a time depends on more than its inputs' values then, as an integral's does. */
function looksBack(expression: Expression | FormulaError): boolean {
  if (expression instanceof Error || expression.kind !== "call") return false;
  const name = expression.name.toLowerCase();
  const isPointwise = OPERATORS.has(name) || FUNCTIONS.get(name)?.apply || name === "time" || name === "contains";
  return !isPointwise || expression.args.some(looksBack);
}

export async function leafAt(recording: Recording, path: string): Promise<Member | Error> {
  const member = await recording.catalog.findAnyPrefix(path);
  if (!member) return new AbsentError(path);
  if (isAlwaysEmpty(member)) return new Error(`${path} is an array that is always empty`);
  return leafFacts(member) ? member : new Error(`${path} is not a single value: choose one of its members`);
}

/** What was found for each path in a formula. Throws for the first for which that is nothing. */
export function inputsOf<T>(expression: Expression, found: ReadonlyMap<string, T | Error>): T[] {
  return pathNodes(expression).map((node) => {
    const input = found.get(node.text);
    if (!input || input instanceof AbsentError) throw new AbsentError(node.text, node);
    if (input instanceof Error) throw new FormulaError(input.message, node);
    return input;
  });
}

function evaluate(recording: Recording, formula: string, signals: Map<string, Signal | Error>): Signal {
  const expression = parseFormula(formula);
  const inputs = inputsOf(expression, signals);
  const kept: Kept = compiled.get(recording) ?? new Map();
  compiled.set(recording, kept);
  let entry = kept.get(formula);
  if (!entry || inputs.some((input, i) => input !== entry?.inputs[i])) {
    const signalOf = (path: string): Signal => signals.get(path) as Signal;
    entry = { inputs, stage: compileFormula(expression, signalOf) };
  }
  kept.delete(formula);
  kept.set(formula, entry);
  if (kept.size > KEPT_FORMULAS) kept.delete([...kept.keys()][0]);
  entry.stage.update();
  return entry.stage.output;
}

/**
 * The signal of each path, under any prefix, or formula; or why there is none. They share one pass over the log.
 * With `fromUs` they need only be right from then on, so that a robot's need not be kept whole.
 */
export async function signalsOf(
  recording: Recording,
  paths: readonly string[],
  fromUs = -Infinity,
): Promise<(Signal | Error)[]> {
  const found = new Map<string, Signal | Error>();
  const leaves = new Map<string, Member>();
  for (const path of new Set(paths.flatMap(pathsIn))) {
    const leaf = await leafAt(recording, path);
    if (leaf instanceof Error) found.set(path, leaf);
    else leaves.set(path, leaf);
  }
  const whole = new Set(paths.filter((path) => isFormula(path) && looksBack(parse(path))).flatMap(pathsIn));
  const signals = await recording.signals(
    [...leaves.values()],
    [...leaves.keys()].map((path) => (whole.has(path) ? -Infinity : fromUs)),
  );
  for (const [i, path] of [...leaves.keys()].entries()) found.set(path, signals[i]);

  return paths.map((path) => {
    try {
      return isFormula(path) ? evaluate(recording, path, found) : (found.get(path) ?? new AbsentError(path));
    } catch (error) {
      return error as Error;
    }
  });
}

/** Throws why there is none. */
export async function signalOf(recording: Recording, path: string): Promise<Signal> {
  const [signal] = await signalsOf(recording, [path]);
  if (signal instanceof Error) throw signal;
  return signal;
}

/** A condition may be written without the leading `=`. */
export const asFormula = (condition: string): string => (isFormula(condition) ? condition : `=${condition}`);
