import { resolve } from "node:path";
import type { Server } from "../server/server.ts";
import { interrupted } from "./command.ts";
import { type DecodeOptions, settingsOf } from "./decode-options.ts";
import type { JoinOptions } from "./join-options.ts";
import { describeJoin, joinRequestsOf } from "./join-options.ts";
import { warn } from "./output.ts";

export interface ServeOptions extends DecodeOptions, JoinOptions {
  port?: number;
  open?: boolean;
  plot?: string[];
  demo?: boolean;
  share?: boolean;
  shareAddress?: string;
}

async function openBrowser(url: string): Promise<void> {
  const complain = (): void => warn("No browser could be started: open the link yourself.");
  const { default: open } = await import("open");
  await open(url).then((browser) => browser.on("error", complain), complain);
}

async function invite(links: string[]): Promise<void> {
  warn("Others on this network can watch, but change nothing, through:");
  process.stdout.write(links.map((link) => `${link}\n`).join(""));
  if (!process.stderr.isTTY) return;
  const { renderUnicodeCompact } = await import("uqr");
  // Light on black whatever the terminal's colours, since the blocks stand for the code's light squares.
  const rows = renderUnicodeCompact(links[0], { border: 2 }).split("\n");
  process.stderr.write(rows.map((row) => `\x1b[97;40m${row}\x1b[0m\n`).join(""));
}

/** Serves the page until Ctrl-C. The first line of stdout is its URL. */
export async function serve(
  sources: string[],
  options: ServeOptions,
  onStart?: (server: Server) => Promise<void>,
): Promise<void> {
  const stop = interrupted();
  const { startServer } = await import("../server/server.ts");
  const { sharingOf } = await import("../server/sharing.ts");
  const settings = await settingsOf(options);
  for (const problem of settings.problems) warn(`warning: ${problem}`);
  const server = await startServer({ settings, port: options.port, plot: options.plot });
  try {
    // A file that is no log fails on its first bytes, which have been read by the next turn.
    const opened = sources.flatMap((source) => server.open(source) ?? []);
    await new Promise(setImmediate);
    const failed = opened.find(({ error }) => error);
    if (failed) throw new Error(failed.error);
    if (options.with) {
      if (opened.length === 0) throw new Error("--with joins logs to a log, and none is named");
      await opened[0].join(joinRequestsOf(options).map((request) => ({ ...request, path: resolve(request.path) })));
      for (const joined of opened[0].joined) warn(describeJoin(joined));
    }
    if (options.demo) await server.engine.sources.openDemo();
    const sharing = sharingOf(server.engine);
    sharing.address = options.shareAddress ?? sharing.address;
    if (options.share) await sharing.switch(true);
    process.stdout.write(`${server.url}\n`);
    if (sharing.state) await invite(sharing.state.links);
    await onStart?.(server);
    warn("Pitscope is running. Press Ctrl-C to stop it.");
    if (options.open !== false) void openBrowser(server.url);
    await stop;
  } finally {
    await server.close();
  }
}
