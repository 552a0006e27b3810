import { WpilogOutput } from "../../formats/wpilog/output.ts";
import { encodePayload } from "../../formats/wpilog/payloads.ts";
import type { Sink } from "../../recording/read/decoding-step.ts";
import { leafText, type SignalFacts } from "../../recording/signal.ts";
import { type Item, isComputed } from "../choice.ts";
import { factsOf } from "../stream/rows.ts";
import { streamSamples } from "../stream/samples.ts";
import type { ExportTask, FormatWriter } from "../task.ts";
import { NO_SAMPLE } from "../task.ts";
import { uniqueNames } from "../unique-names.ts";

/** SysId takes positions, velocities and voltages only as floating point, so whole numbers that fit are doubles too. */
const TYPES: Record<SignalFacts["kind"], string> = {
  boolean: "boolean",
  text: "string",
  bytes: "string",
  integer: "double",
  number: "double",
};

/** Each item, a leaf or a formula, becomes an entry of a standard type. */
async function writePlain(task: ExportTask, output: WpilogOutput, items: Item[]): Promise<void> {
  const { choice, request } = task;
  const reserved = request.plain
    ? items.flatMap((item) => (isComputed(item) ? [] : item.path))
    : choice.channels.map(({ name }) => name);
  // Under its own text, a formula would be taken for one to work out again.
  const formulas = items.filter(isComputed);
  const formulaNames = uniqueNames(
    formulas.map(({ path }) => `Formula:${path.slice(1).trim()}`),
    { reserved },
  );
  const entries = items.map((item) => {
    const { kind, unit, type: declared } = factsOf(item);
    const type = kind === "integer" && /^int64/.test(declared) ? "int64" : TYPES[kind];
    const name = isComputed(item) ? formulaNames[formulas.indexOf(item)] : item.path;
    const lapses = isComputed(item) ? item.signal.lapses : task.recording.lapses(item.parts[0].channel);
    const entry = output.entry(name, type, JSON.stringify({ source: "Pitscope", unit }), lapses.all);
    const sink: Sink = {
      push(timeUs, value) {
        const text = type === "string" ? leafText(value) : undefined;
        entry.append(timeUs, encodePayload(type, text ?? value));
        output.records++;
        output.hasSamples = true;
      },
      absent: entry.finish,
    };
    return { sink, end: entry.end };
  });
  await streamSamples(
    { ...task, choice: { ...task.choice, items } },
    entries.map(({ sink }) => sink),
  );
  for (const { end } of entries) end();
}

const writeWpilog: FormatWriter = async (task) => {
  const { recording, request, choice, spans } = task;
  const output = new WpilogOutput(task.output);
  const pace = (fraction: number): Promise<void> | undefined =>
    task.output.backlog ?? (task.isPauseDue() ? task.pause(fraction) : undefined);
  if (request.plain) output.begin("Pitscope");
  else await recording.copyRecords({ channels: choice.channels, spans, hold: request.hold === true, output, pace });
  await writePlain(task, output, request.plain ? choice.items : choice.items.filter(isComputed));
  output.flush();
  if (output.records > 0 && !output.hasSamples) task.warnings.push(NO_SAMPLE);
  return output.records;
};

export default writeWpilog;
