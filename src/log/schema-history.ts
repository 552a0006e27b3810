import type { Schema } from "../decoders/contract.ts";
import { countUpTo } from "../platform/search.ts";

/** The versions of one schema, each with the position from which it applies. */
interface Versions {
  from: number[];
  bytes: Uint8Array[];
  /** Where the run began that last published it. */
  runStart: number;
}

type Languages = Map<string, { revision: number; schemas: Map<string, Versions> }>;
export type SavedSchemas = [revision: number, Languages];

const SCHEMA_CHANNEL = /(?:^|[/:])\.schema\/([^:/]+):(.+)$/s;

/** The language and name of the schema that a channel carries, under whatever prefix. */
export function schemaOfChannel(channelName: string): { language: string; name: string } | undefined {
  const match = SCHEMA_CHANNEL.exec(channelName);
  return match ? { language: match[1], name: match[2] } : undefined;
}

/**
 * Which published schema applies where. Schemas are stamped 0, so position decides: the latest before the sample in
 * its run, else the run's first after it, else an earlier run's, else the first there is.
 */
export class SchemaHistory {
  #languages: Languages = new Map();
  revision = 0;

  save(): SavedSchemas {
    return [this.revision, this.#languages];
  }

  restore(saved: SavedSchemas): void {
    [this.revision, this.#languages] = saved;
  }

  add(language: string, name: string, bytes: Uint8Array, position: number, runStart: number): void {
    const known = this.#languages.get(language) ?? { revision: 0, schemas: new Map<string, Versions>() };
    this.#languages.set(language, known);
    const versions = known.schemas.get(name) ?? { from: [], bytes: [], runStart };
    known.schemas.set(name, versions);

    const previous = versions.bytes.at(-1);
    if (!previous || Buffer.compare(previous, bytes) !== 0) {
      versions.from.push(!previous ? 0 : versions.runStart === runStart ? position : runStart);
      versions.bytes.push(bytes);
      known.revision = ++this.revision;
    }
    versions.runStart = runStart;
  }

  revisionOf(languages: readonly string[]): number {
    return Math.max(0, ...languages.map((language) => this.#languages.get(language)?.revision ?? 0));
  }

  /** The positions, 0 first, from which these languages' schemas differ. */
  changes(languages: readonly string[]): number[] {
    const all = languages.flatMap((language) => [...(this.#languages.get(language)?.schemas.values() ?? [])]);
    return [...new Set([0, ...all.flatMap((versions) => versions.from)])].sort((a, b) => a - b);
  }

  at(language: string, position: number): Schema[] {
    return [...(this.#languages.get(language)?.schemas ?? [])].map(([name, versions]) => ({
      name,
      bytes: versions.bytes[countUpTo(versions.from, position) - 1],
      origin: "published",
    }));
  }
}
