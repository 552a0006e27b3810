// Formulas in bounded memory. Their inputs come in time order and grow as a robot's do; what is done with is forgotten.
import type { Leaf } from "../../decoders/contract.ts";
import { Pacer } from "../../platform/pacer.ts";
import { ALL_TIME, hullOf, intersect } from "../../platform/spans.ts";
import type { Lapses } from "../../recording/lapses.ts";
import { leafFacts, type Member } from "../../recording/members/catalog.ts";
import { type Cursor, type CursorOptions, signalCursor } from "../../recording/read/cursor.ts";
import type { Sink, Target } from "../../recording/read/decoding-step.ts";
import type { Recording } from "../../recording/recording.ts";
import { Signal, type SignalFacts } from "../../recording/signal.ts";
import type { TextCensus } from "../as-numbers.ts";
import { inputsOf, leafAt, pathsIn } from "../query.ts";
import { type CompiledFormula, compileFormula } from "./compile.ts";
import { isTrue } from "./functions.ts";
import { type Expression, parseFormula } from "./parser.ts";
import { Turns } from "./turns.ts";

/** The inputs' samples that are worked on at once. Each stage may make as many again, so with many there are fewer. */
export const WINDOW = { samples: 1 << 16, inAllStages: 1 << 21 };

interface Input extends TextCensus {
  member: Member;
  lapses: Lapses;
}

/** A formula that is known to be right, and has not been worked out. */
export interface StreamedSignal {
  facts: SignalFacts;
  lapses: Lapses;
  expression: Expression;
  inputs: ReadonlyMap<string, Input | Error>;
}

export interface FormulaSink extends Sink {
  /** Is told, before each sample, which repeat of its timestamp it was worked out from, counted from 0. */
  onTurn?(turn: number): void;
}

const targetsOf = ({ member }: Input, sink: Sink): Target[] => member.parts.map((part) => ({ ...part, sink }));

/** On signals that start empty, and are added to `signals` unless another formula has them there. */
function compiled(
  { expression, inputs }: Pick<StreamedSignal, "expression" | "inputs">,
  signals: Map<Input, Signal>,
  keepsTurns = false,
): CompiledFormula {
  const signalOf = (path: string): Signal => {
    const input = inputs.get(path) as Input;
    const signal = signals.get(input) ?? new Signal(leafFacts(input.member) as SignalFacts);
    signal.lapses = input.lapses;
    if (keepsTurns && !signals.has(input)) new Turns(signal);
    signals.set(input, signal);
    return signal;
  };
  return compileFormula(expression, signalOf, (path) => inputs.get(path) as Input);
}

/** Whether text counts as numbers goes by all of its samples, so those are counted first. */
function censusTargets(input: Input): Target[] {
  const push = (_: number, value: Leaf): void => {
    input.length++;
    if (typeof value !== "string" && !(value instanceof Uint8Array)) input.numbersAmongText++;
  };
  return new Signal(leafFacts(input.member) as SignalFacts).isText ? targetsOf(input, { push }) : [];
}

/** As `signalsOf`, for formulas. */
export async function streamedSignalsOf(
  recording: Recording,
  formulas: readonly string[],
): Promise<(StreamedSignal | Error)[]> {
  const inputs = new Map<string, Input | Error>();
  for (const path of new Set(formulas.flatMap(pathsIn))) {
    const member = await leafAt(recording, path);
    if (member instanceof Error) inputs.set(path, member);
    else
      inputs.set(path, { member, lapses: recording.lapses(member.parts[0].channel), length: 0, numbersAmongText: 0 });
  }
  await recording.stream([...inputs.values()].flatMap((input) => (input instanceof Error ? [] : censusTargets(input))));
  return formulas.map((text) => {
    try {
      const expression = parseFormula(text);
      inputsOf(expression, inputs);
      const trial = compiled({ expression, inputs }, new Map());
      trial.update();
      return { facts: trial.output.facts, lapses: trial.output.lapses, expression, inputs };
    } catch (error) {
      return error as Error;
    }
  });
}

/** Tells how often it has just been given the same time before. */
function repeatCounter(): (timeUs: number) => number {
  const last = { timeUs: Number.NaN, repeats: 0 };
  return (timeUs) => {
    last.repeats = timeUs === last.timeUs ? last.repeats + 1 : 0;
    last.timeUs = timeUs;
    return last.repeats;
  };
}

/** Knows the turn of the record that is being read. It counts records, because not each has every member. */
function turnCounter(inputs: Input[]): { turn: number; targets: Target[] } {
  const counter = { turn: 0, targets: [] as Target[] };
  const counters = new Map<string, (timeUs: number) => number>();
  for (const channel of new Set(inputs.flatMap(({ member }) => member.parts.map((part) => part.channel)))) {
    const nextTurn = counters.get(channel.name) ?? repeatCounter();
    counters.set(channel.name, nextTurn);
    const onSample = (timeUs: number): void => {
      counter.turn = nextTurn(timeUs);
    };
    counter.targets.push({ channel, onSample });
  }
  return counter;
}

/** Gives each formula's samples to its sink. The inputs are read once, however many formulas share them. */
export function formulaCursor(
  recording: Recording,
  targets: readonly { signal: StreamedSignal; sink: FormulaSink }[],
  options: CursorOptions,
): Cursor {
  const inputs = new Map<Input, Signal>();
  const keepsTurns = targets.some(({ sink }) => sink.onTurn);
  const formulas = targets.map(({ signal }) => compiled(signal, inputs, keepsTurns));
  const stages = formulas.reduce((sum, { stageCount }) => sum + stageCount, 0);
  const mostSamples = Math.min(WINDOW.samples, WINDOW.inAllStages / stages);
  const { toUs } = hullOf(options.spans);
  let gained = 0;
  const counter = turnCounter(keepsTurns ? [...inputs.keys()] : []);
  const sinkOf = (signal: Signal, turns = Turns.of(signal), nextTurn = repeatCounter()): Sink => ({
    push(timeUs, value) {
      signal.pushInTurn(timeUs, nextTurn(timeUs), value);
      turns?.setLast(counter.turn);
      gained++;
    },
    absent(timeUs) {
      nextTurn(timeUs);
      if (signal.absences.after.at(-1) !== signal.length) signal.absent(timeUs);
    },
  });
  const source = recording.cursor(
    [...counter.targets, ...[...inputs].flatMap(([input, signal]) => targetsOf(input, sinkOf(signal)))],
    { ...options, spans: [{ fromUs: -Infinity, toUs }] },
  );
  /** The results before this time are final, and are given by `ready`. */
  let doneUs = -Infinity;
  let ready: Cursor[] = [];
  let readyUs = Infinity;

  /** Gives all that is stamped at a time: merging sample by sample would cost the square of the formulas' number. */
  function give(timeUs: number): void {
    readyUs = Infinity;
    for (const cursor of ready) {
      while (cursor.nextUs === timeUs) cursor.advance(timeUs);
      readyUs = Math.min(readyUs, cursor.nextUs);
    }
  }

  function workOut(untilUs: number): void {
    for (const one of [...inputs.values(), ...formulas]) one.forget(doneUs);
    for (const formula of formulas) formula.update();
    const spans = intersect(options.spans, [{ fromUs: doneUs, toUs: untilUs }]);
    ready = formulas.map(({ output }, i) => {
      const [{ sink }, turns] = [targets[i], Turns.of(output)];
      return signalCursor(output, sink, spans, turns && ((index) => sink.onTurn?.(turns.at(index))));
    });
    readyUs = ready.reduce((earliest, { nextUs }) => Math.min(earliest, nextUs), Infinity);
    [doneUs, gained] = [untilUs, 0];
  }

  return {
    get nextUs() {
      return readyUs < Infinity || doneUs >= toUs ? readyUs : doneUs;
    },
    get progress() {
      return source.progress;
    },
    advance() {
      if (readyUs < Infinity) return give(readyUs);
      const { nextUs } = source;
      if (nextUs < Infinity && (gained < mostSamples || nextUs <= doneUs)) return source.advance(Infinity);
      workOut(nextUs);
    },
    close: () => source.close?.(),
  };
}

/** As `signalOf`, but only for when a formula is true: a sample that changes nothing of that is left out. */
export async function truthOf(recording: Recording, formula: string, signal?: AbortSignal): Promise<Signal> {
  const [streamed] = await streamedSignalsOf(recording, [formula]);
  if (streamed instanceof Error) throw streamed;
  const truth = new Signal(streamed.facts);
  truth.lapses = streamed.lapses;
  if (truth.isText) return truth;
  const sink: Sink = {
    push(timeUs, value) {
      const last = truth.length - 1;
      const goesOn = truth.holds(last, timeUs - 1) && truth.holds(last, timeUs);
      if (!goesOn || isTrue(truth.values[last]) !== isTrue(Number(value))) truth.push(timeUs, value);
    },
    absent: (timeUs) => truth.absent(timeUs),
  };
  const options = { spans: ALL_TIME, to: recording.position, signal };
  const cursor = formulaCursor(recording, [{ signal: streamed, sink }], options);
  const pacer = new Pacer();
  try {
    while (cursor.nextUs < Infinity) {
      const waiting = cursor.advance(Infinity) ?? (pacer.isDue ? pacer.pause() : undefined);
      if (waiting) await waiting;
    }
  } finally {
    cursor.close?.();
  }
  return truth;
}
