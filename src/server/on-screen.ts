import { pathsIn } from "../analysis/query.ts";
import { TOPIC_PREFIX } from "../live/recording-start.ts";
import type { Recording } from "../recording/recording.ts";
import type { Client } from "./route.ts";
import type { Source } from "./source.ts";

/** The channels of the topics that paths and formulas read. */
export async function topicChannelsOf({ catalog }: Recording, paths: string[]): Promise<string[]> {
  const channels = await Promise.all(paths.flatMap(pathsIn).map((path) => catalog.channelsBehind(path)));
  return [...new Set(channels.flat().map(({ name }) => name))].filter((name) => name.startsWith(TOPIC_PREFIX));
}

/** Tells a robot's link what the host's windows have on screen. */
export class OnScreen {
  readonly #source: Source;
  readonly #paths = new Map<Client, string[]>();
  #telling: Promise<void> = Promise.resolve();
  #channelCount = 0;
  #told = "";

  constructor(source: Source) {
    this.#source = source;
    // A workspace names its signals before the robot has announced them.
    source.live?.on("data", () => {
      const { length } = source.recording.channels;
      if (length !== this.#channelCount) void this.#tell();
      this.#channelCount = length;
    });
  }

  set(client: Client, paths: string[]): Promise<void> {
    if (!this.#paths.has(client)) {
      client.signal.addEventListener("abort", () => this.#paths.delete(client) && this.#tell());
    }
    this.#paths.set(client, paths);
    return this.#tell();
  }

  #tell(): Promise<void> {
    this.#telling = this.#telling.then(async () => {
      const paths = [...this.#paths.values()].flat();
      // It fails only if the source has been closed meanwhile.
      const channels = await topicChannelsOf(this.#source.recording, paths).catch(() => []);
      const told = JSON.stringify(channels.sort());
      if (told !== this.#told) this.#source.live?.watch(channels.map((name) => name.slice(TOPIC_PREFIX.length)));
      this.#told = told;
    });
    return this.#telling;
  }
}
