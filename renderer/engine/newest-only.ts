/** Runs one job at a time. Of those that wait behind it only the newest runs, so a fast gesture builds no queue. */
export function newestOnly(): (job: () => Promise<void>) => void {
  let next: (() => Promise<void>) | undefined;
  let running = false;

  async function drain(): Promise<void> {
    running = true;
    while (next) {
      const job = next;
      next = undefined;
      await job().catch(console.error);
    }
    running = false;
  }

  return (job) => {
    next = job;
    if (!running) void drain();
  };
}
