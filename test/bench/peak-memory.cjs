if (require("node:worker_threads").isMainThread) {
  process.on("exit", () => process.stderr.write(`peak kB: ${process.resourceUsage().maxRSS}\n`));
}
