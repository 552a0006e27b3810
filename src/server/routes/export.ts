import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { z } from "zod";
import { isFormula } from "../../analysis/query.ts";
import { messageOf } from "../../decoders/errors.ts";
import { exportRecording } from "../../export/export.ts";
import { identitiesOf, targetOf, writing } from "../../export/output/target.ts";
import { EXPORT_FORMATS, requestProblem } from "../../export/request.ts";
import { filesOfLog } from "../../formats/log-files.ts";
import type { Recording } from "../../recording/recording.ts";
import type { ExportSettings, ExportState } from "../protocol/export.ts";
import { type RouteFile, sourceParams } from "../route.ts";
import type { Source } from "../source.ts";

const REPORT_MS = 100;

const settingsShape = z.object({
  format: z.enum(EXPORT_FORMATS),
  signals: z.array(z.string()).optional(),
  fromUs: z.int().optional(),
  toUs: z.int().optional(),
  when: z.string().optional(),
  layout: z.enum(["wide", "long"]).optional(),
  hold: z.boolean().optional(),
  periodUs: z.number().optional(),
  enumNames: z.boolean().optional(),
  plain: z.boolean().optional(),
});

/** A workspace's paths may have been chosen on a source with another prefix. */
async function asRecorded({ catalog }: Recording, pattern: string): Promise<string[]> {
  if (isFormula(pattern)) return [pattern];
  const member = await catalog.findAnyPrefix(pattern);
  if (member) return [member.path];
  if ((await catalog.expand(pattern, 1)).length > 0) return [pattern];
  const others = await catalog.expandAnyPrefix(pattern);
  return others.length > 0 ? others.map(({ path }) => path) : [pattern];
}

function freeStem(folder: string, { name }: Source): string {
  const base = join(folder, name.replace(/\.[a-z]+$/i, "").replace(/[\\/:*?"<>|]/g, "-"));
  for (let number = 1; ; number++) {
    const stem = `${base}-export${number > 1 ? `-${number}` : ""}`;
    if (!EXPORT_FORMATS.some((format) => existsSync(`${stem}.${format}`))) return stem;
  }
}

/** One export runs at a time, and goes on when its page closes. */
const routes: RouteFile = (engine) => {
  const { sources } = engine;
  let latest: ExportState | null = null;
  let running: { source: Source; cancel: AbortController; ended: Promise<void> } | undefined;
  let lastFolder: string | undefined;

  const sourceFiles = (): string[] =>
    sources.all.flatMap(({ live, location, joined }) =>
      [live?.file ?? location, ...joined.map(({ path }) => path)].flatMap(filesOfLog),
    );

  async function run(source: Source, path: string, settings: ExportSettings, signal: AbortSignal): Promise<void> {
    let state: ExportState = { path, state: "running", progress: 0, bytes: 0, warnings: [] };
    let reportedAt = 0;
    const report = (change: Partial<ExportState>): void => {
      latest = state = { ...state, ...change };
      reportedAt = performance.now();
      engine.broadcast("host", "export", state);
    };
    report({});
    try {
      await source.indexed;
      if (source.error) throw new Error(source.error);
      const signals: string[] = [];
      for (const pattern of settings.signals ?? []) signals.push(...(await asRecorded(source.recording, pattern)));
      const { bytes, warnings, unmatched } = await source.using((recording) =>
        exportRecording(recording, { ...settings, signals }, path, {
          sources: sourceFiles(),
          unmatched: "some",
          signal,
          onProgress: (progress) => performance.now() - reportedAt > REPORT_MS && report({ progress }),
        }),
      );
      const absent = unmatched.map(({ pattern }) => `The source has no ${pattern}`);
      report({ state: "done", progress: 1, bytes, warnings: [...absent, ...warnings] });
    } catch (error) {
      const isCancelled = signal.aborted && signal.reason?.name === "AbortError";
      report(isCancelled ? { state: "cancelled" } : { state: "failed", error: messageOf(signal.reason ?? error) });
    }
  }

  sources.on("change", () => {
    if (running && !sources.all.includes(running.source))
      running.cancel.abort(new Error(`${running.source.name} was closed before it had been exported`));
  });
  engine.onClose(() => {
    running?.cancel.abort();
    return running?.ended;
  });

  return {
    exportState: { params: z.null(), handle: () => latest },
    exportPath: {
      params: sourceParams,
      handle(params) {
        const source = sources.get(params.source);
        const beside = source.kind === "log" && !source.isTemporary ? dirname(source.location) : undefined;
        const folders = [lastFolder, beside, join(homedir(), "Downloads")];
        return freeStem(folders.find((folder) => folder && existsSync(folder)) ?? homedir(), source);
      },
    },
    startExport: {
      params: sourceParams.extend({ path: z.string(), replace: z.boolean(), settings: settingsShape }),
      handle({ path, replace, settings, ...params }) {
        const source = sources.get(params.source);
        if (running) throw new Error("Another export is still running");
        const problem = requestProblem(settings);
        if (problem) throw new Error(problem);
        if (!isAbsolute(path)) throw new Error("Give the file's whole path, with its folder");
        if (existsSync(writing(path, () => targetOf(path, identitiesOf(sourceFiles())))) && !replace) return "exists";
        lastFolder = dirname(path);
        const cancel = new AbortController();
        const ended = run(source, path, settings, cancel.signal).finally(() => (running = undefined));
        running = { source, cancel, ended };
        return "started";
      },
    },
    cancelExport: {
      params: z.null(),
      handle() {
        running?.cancel.abort();
        return null;
      },
    },
  };
};

export default routes;
