import { spawn } from "node:child_process";
import { createReadStream, existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileProblem } from "../../../platform/file-errors.ts";
import { removeFolder, temporaryFolder } from "../../../platform/folders.ts";
import type { TranscodeJob } from "../../contract.ts";
import { PIECE_BYTES } from "../../transcode/file-window.ts";
import { Unsettled } from "../../unsettled.ts";
import { wpilogFormat } from "../../wpilog/reader.ts";
import { findOwlets, owletFolder } from "../owlet.ts";

const DOWNLOADS = "https://docs.ctr-electronics.com/cli-tools";
const KEPT_OUTPUT = 300;
const OWLET = { program: "owlet" } as const;

/** What went wrong, in the program's own last words, or nothing. */
function runOwlet(owlet: string, from: string, to: string, signal: AbortSignal): Promise<string | undefined> {
  return new Promise((done) => {
    const child = spawn(owlet, [from, to, "-f", "wpilog"], {
      signal,
      stdio: ["ignore", "pipe", "pipe"],
      windowsHide: true,
    });
    let said = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        said = (said + text).slice(-KEPT_OUTPUT);
      });
    }
    child.on("error", (error) => done(fileProblem(error)));
    child.on("close", (code, killedBy) => {
      const words = said.replace(/[\s\p{Cc}]+/gu, " ").trim();
      done(
        code === 0 && existsSync(to) ? undefined : words || `it ended with ${killedBy ?? `code ${code}`} and no log`,
      );
    });
  });
}

async function isWpilog(path: string): Promise<boolean> {
  if (!existsSync(path)) return false;
  for await (const head of createReadStream(path, { end: 63 })) return wpilogFormat.matches(head);
  return false;
}

export async function* transcode({ files, signal, warn }: TranscodeJob): AsyncGenerator<Uint8Array> {
  const owlets = findOwlets();
  const advice = `from ${DOWNLOADS}, and put it on the PATH or in ${owletFolder()}. Phoenix Tuner X can also convert the log to .wpilog`;
  if (owlets.length === 0)
    throw new Unsettled("it is a CTRE Hoot log, which only CTRE's `owlet` can read", `Download that ${advice}`, OWLET);

  const folder = temporaryFolder();
  try {
    const failures: string[] = [];
    let converted: { path: string; failure?: string } | undefined;
    for (const [i, owlet] of owlets.entries()) {
      const path = join(folder, `${i}.wpilog`);
      const failure = await runOwlet(owlet, resolve(files[0].path), path, signal);
      signal.throwIfAborted();
      failures.push(`${owlet}: ${failure ?? "what it wrote is no .wpilog"}`);
      if (!(await isWpilog(path))) continue;
      if (!converted || !failure) converted = { path, failure };
      if (!failure) break;
    }
    if (!converted) {
      throw new Unsettled(
        `it could not be converted (${failures.join("; ")})`,
        `Get the owlet of the robot's Phoenix version ${advice}`,
        OWLET,
      );
    }
    if (converted.failure)
      warn("damaged", `owlet failed part of the way, so the log may not be whole: ${converted.failure}`);
    yield* createReadStream(converted.path, { highWaterMark: PIECE_BYTES });
  } finally {
    await removeFolder(folder);
  }
}
