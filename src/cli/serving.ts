import type { Server } from "../server/server.ts";
import { interrupted } from "./command.ts";
import { type DecodeOptions, settingsOf } from "./decode-options.ts";
import { warn } from "./output.ts";

export interface ServeOptions extends DecodeOptions {
  port?: number;
  open?: boolean;
  plot?: string[];
  demo?: boolean;
}

async function openBrowser(url: string): Promise<void> {
  const complain = (): void => warn("No browser could be started: open the link yourself.");
  const { default: open } = await import("open");
  await open(url).then((browser) => browser.on("error", complain), complain);
}

/** Serves the page until Ctrl-C. The first line of stdout is its URL. */
export async function serve(
  sources: string[],
  options: ServeOptions,
  onStart?: (server: Server) => Promise<void>,
): Promise<void> {
  const stop = interrupted();
  const { startServer } = await import("../server/server.ts");
  const settings = await settingsOf(options);
  for (const problem of settings.problems) warn(`warning: ${problem}`);
  const server = await startServer({ settings, port: options.port, plot: options.plot });
  try {
    // A file that is no log fails on its first bytes, which have been read by the next turn.
    const opened = sources.map((source) => server.open(source));
    await new Promise(setImmediate);
    const failed = opened.find(({ error }) => error);
    if (failed) throw new Error(failed.error);
    if (options.demo) await server.engine.sources.openDemo();
    process.stdout.write(`${server.url}\n`);
    await onStart?.(server);
    warn("Pitscope is running. Press Ctrl-C to stop it.");
    if (options.open !== false) void openBrowser(server.url);
    await stop;
  } finally {
    await server.close();
  }
}
