import { fileURLToPath } from "node:url";
import { AbsentError, isFormula, signalsOf } from "../analysis/query.ts";
import { explainNoMatch } from "../analysis/suggest.ts";
import { recordingWarnings } from "../recording/decoding/decode-problems.ts";
import type { DecodeSettings } from "../recording/decoding/decode-settings.ts";
import { loadDecodeSettings } from "../recording/decoding/load-settings.ts";
import type { Recording } from "../recording/recording.ts";
import { distinctChannels, heldIn } from "../recording/recording.ts";
import type { Signal as CachedSignal, ExactValue } from "../recording/signal.ts";
import { openLogs } from "../season/open-logs.ts";
import type { Channel, DecodeOptions, Log, LogOptions, Signal, Source } from "./types.ts";

export async function settingsOf({
  schemas,
  decoders = [],
  options = {},
  types = {},
}: DecodeOptions): Promise<DecodeSettings> {
  const settings = await loadDecodeSettings({
    schemaPaths: schemas,
    options: Object.entries(options).map(([key, value]) => ({ key, value })),
    types: Object.entries(types).map(([channel, type]) => ({ channel, type })),
  });
  return { ...settings, decoders: [...decoders, ...settings.decoders] };
}

/** The cache's signal is shared, and a live one changes. */
function copyOf(path: string, shared: CachedSignal, isLive: boolean): Signal {
  const cached = isLive ? shared.copy() : shared;
  const { length, isText, facts } = cached;
  const values = cached.values.slice(0, length);
  const numberOf = (value: unknown): number => (typeof value === "string" ? Number.NaN : Number(value));
  return {
    path,
    ...facts,
    timesUs: cached.times.slice(0, length),
    values: isText ? values.map((_, i) => numberOf(cached.valueAt(i))) : values,
    valueAt(index) {
      if (values[index] === undefined)
        throw new RangeError(`${path} has ${length} samples, and none at index ${index}`);
      return cached.valueAt(index);
    },
    heldAt: (timeUs) => heldIn(cached, timeUs)?.value as ExactValue | undefined,
  };
}

export class RecordingSource implements Source {
  readonly #recording: Recording;

  constructor(recording: Recording) {
    this.#recording = recording;
  }

  get channels(): Channel[] {
    return distinctChannels(this.#recording).map(({ name, type, metadata, count, firstUs, lastUs }) => ({
      name,
      type,
      metadata,
      count,
      ...(count > 0 && { firstUs, lastUs }),
    }));
  }

  get warnings(): string[] {
    return recordingWarnings(this.#recording, this.#recording.channels);
  }

  async paths(pattern = "**"): Promise<string[]> {
    return (await this.#recording.catalog.expandAnyPrefix(pattern)).map(({ path }) => path);
  }

  async signal(path: string): Promise<Signal> {
    return (await this.#read([path]))[0];
  }

  async signals(...patterns: string[]): Promise<Signal[]> {
    const paths = new Set<string>();
    for (const pattern of patterns) {
      const found = isFormula(pattern) ? [pattern] : await this.paths(pattern);
      if (found.length === 0) throw new Error(await explainNoMatch(this.#recording, pattern));
      for (const path of found) paths.add(path);
    }
    return this.#read([...paths]);
  }

  async close(): Promise<void> {
    this.#recording.close();
  }

  async #read(paths: string[]): Promise<Signal[]> {
    const signals = await signalsOf(this.#recording, paths);
    const failure = signals.find((signal) => signal instanceof Error);
    if (failure instanceof AbsentError) throw new Error(await explainNoMatch(this.#recording, failure.path));
    if (failure) throw failure;
    return signals.map((signal, i) => copyOf(paths[i], signal as CachedSignal, this.#recording.isLive));
  }
}

const pathOf = (path: string | URL): string => (path instanceof URL ? fileURLToPath(path) : path);

export async function openLogFile(path: string | URL, options: LogOptions): Promise<Log> {
  const requests = (options.with ?? []).map((other) =>
    typeof other === "string" || other instanceof URL
      ? { path: pathOf(other) }
      : { ...other, path: pathOf(other.path) },
  );
  const { recording, joined } = await openLogs(pathOf(path), requests, {
    settings: await settingsOf(options),
    staysOpen: true,
  });
  return Object.assign(new RecordingSource(recording), {
    joined: joined.map(({ path, offsetUs, how }) => ({ path, offsetUs, how })),
  });
}
