import { openLog } from "../../../src/index.ts";
import { openStore } from "../../../src/log/open-store.ts";

/** Every signal of a log as `[time in µs, value]` pairs, by path. */
export async function samplesOf(path, options = {}) {
  const log = await openLog(path, { options });
  try {
    const signals = log.channels.length > 0 ? await log.signals("**") : [];
    return Object.fromEntries(
      signals.map(({ path, timesUs, valueAt }) => [path, Array.from(timesUs, (timeUs, i) => [timeUs, valueAt(i)])]),
    );
  } finally {
    await log.close();
  }
}

export const valuesIn = (samples) => samples.map(([, value]) => value);

/** The .wpilog that a file is transcoded to, and the transcoder's warnings. */
export async function transcoded(path, options = {}) {
  const store = openStore(path, options);
  try {
    await store.prepare();
    const bytes = Buffer.alloc(store.size);
    store.read(bytes, 0);
    return { bytes, warnings: store.warnings.map(({ kind, message }) => `${kind}: ${message}`) };
  } finally {
    store.close();
  }
}
