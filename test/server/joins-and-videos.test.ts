// What a user set on a log stays with that log.
import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { robotLog } from "../season/session-logs.ts";
import { serve } from "../support/browser.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";

async function start() {
  const { request, status } = await connectAsPage((await serve([])).url);
  /** In place of the open log. */
  async function open(location: string): Promise<number> {
    const old = await status();
    if (old) await request("close", { source: old.id });
    const { source } = await request("open", { kind: "log", location });
    // It answers once the log has been read.
    await request("companions", { source });
    return source;
  }
  return { request, status, open };
}

const writeOver = (log: string) => writeFileSync(log, readFileSync(robotLog(scratchFolder(), { clockError: 3 })));

it("a video belongs to the log that is shown, and not to what was written over its file", async () => {
  const { request, open } = await start();
  const log = robotLog(scratchFolder());
  const source = await open(log);
  const file = await request("chooseFile", { path: scratchFile("a.mp4", "one") });
  writeOver(log);
  await request("setVideo", { source, video: { file, startUs: 7 } });
  expect(await request("video", { source })).toMatchObject({ startUs: 7 });
  await request("readAgain", { source });
  expect(await request("video", { source })).toBeNull();
});
