import type { Schema } from "../contract.ts";
import { SchemaError } from "../errors.ts";

/** The named types of some schemas. A schema that does not parse costs only the types that it declares. */
export class Declarations<T extends { name: string }> {
  readonly #byName = new Map<string, T>();
  readonly faults: string[] = [];

  constructor(schemas: readonly Schema[], parse: (schema: Schema) => T[]) {
    for (const schema of schemas) {
      try {
        for (const declared of parse(schema)) {
          if (!this.#byName.has(declared.name)) this.#byName.set(declared.name, declared);
        }
      } catch (error) {
        if (!(error instanceof SchemaError)) throw error;
        this.faults.push(error.message);
      }
    }
  }

  get names(): string[] {
    return [...this.#byName.keys()];
  }

  /** Names to offer. Where only broken schemas are at hand, one that leads to their error. */
  suggestions(isWanted: (declared: T) => boolean = () => true): string[] {
    const names = [...this.#byName.values()].filter(isWanted).map(({ name }) => name);
    return names.length === 0 && this.faults.length > 0 ? ["Name"] : names;
  }

  get(name: string): T | undefined {
    return this.#byName.get(name);
  }

  /** Why `name` is not there, with what may have been meant. */
  whyMissing(name: string): string {
    const missing = `no schema declares ${name}`;
    if (this.faults.length > 0) return `${missing}; ${this.faults[0]}`;
    const lastPart = (dotted: string): string => dotted.slice(dotted.lastIndexOf(".") + 1).toLowerCase();
    const similar = this.names.find((other) => lastPart(other) === lastPart(name));
    return similar ? `${missing}, but there is ${similar}` : missing;
  }

  require(name: string): T {
    const declared = this.get(name);
    if (!declared) throw new SchemaError(this.whyMissing(name));
    return declared;
  }
}

/** Every channel of a format asks for the same schemas, so each is parsed once. */
export function parsedOnce<T>(parse: (schema: Schema) => T): (schema: Schema) => T {
  const results = new WeakMap<Schema, T>();
  return (schema) => {
    const result = results.get(schema) ?? parse(schema);
    results.set(schema, result);
    return result;
  };
}
