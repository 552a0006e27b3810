import type { ChannelContext, DecoderOption, SchemaLookup } from "../contract.ts";
import { SchemaError } from "../errors.ts";
import { Declarations, parsedOnce } from "../reading/declarations.ts";
import { byteOrderOption, chosen } from "../reading/options.ts";
import { type CompiledType, compileType } from "./compile.ts";
import { type HashConfiguration, TypeHasher } from "./hash.ts";
import { type Dialect, parseTypes, type TypeDeclaration } from "./schema.ts";

const MEMBER_NAMES_ONLY = { hashTypeName: false, hashMemberNames: true };
/** The default build's comes first, then the likelier ones. */
const ZCM_CONFIGURATIONS: HashConfiguration[] = [
  { hashTypeName: true, hashMemberNames: false },
  MEMBER_NAMES_ONLY,
  { hashTypeName: true, hashMemberNames: true },
  { hashTypeName: false, hashMemberNames: false },
];

const BYTE_ORDER = byteOrderOption("big");
const HASH_OPTIONS: (DecoderOption & { key: keyof HashConfiguration })[] = [
  { key: "hashTypeName", description: "Whether the sender's zcm-gen hashes type names", choices: ["true", "false"] },
  { key: "hashMemberNames", description: "Whether it hashes member names", choices: ["true", "false"] },
];

export const ZCM_OPTIONS = [BYTE_ORDER, ...HASH_OPTIONS];

const parsers = {
  zcm: parsedOnce((schema) => parseTypes(schema, "zcm")),
  lcm: parsedOnce((schema) => parseTypes(schema, "lcm")),
};
export const typesOf = (dialect: Dialect, schemas: SchemaLookup): Declarations<TypeDeclaration> =>
  new Declarations(schemas(dialect), parsers[dialect]);

export const hexOf = (hash: bigint): string => hash.toString(16).padStart(16, "0");

function configurationsFor(dialect: Dialect, channel: ChannelContext): HashConfiguration[] {
  if (dialect === "lcm") return [MEMBER_NAMES_ONLY];
  const allowed = ZCM_CONFIGURATIONS.filter((configuration) =>
    HASH_OPTIONS.every((option) => [undefined, String(configuration[option.key])].includes(chosen(channel, option))),
  );
  const noneGiven = allowed.length === ZCM_CONFIGURATIONS.length;
  // A channel's type may itself have been found by hash, in an event log, so a channel is not held to the default.
  return noneGiven && channel.type !== "zcm" && channel.view === "payload" ? allowed.slice(0, 1) : allowed;
}

/** The types that a channel may carry, by hash. */
export class TypeTable {
  readonly #dialect: Dialect;
  readonly #types: Declarations<TypeDeclaration>;
  readonly #byHash = new Map<bigint, CompiledType>();
  readonly #faults: string[];
  #owners: Map<bigint, string> | undefined;
  readonly named: CompiledType | undefined;
  readonly little: boolean;

  constructor(dialect: Dialect, channel: ChannelContext) {
    this.#dialect = dialect;
    this.#types = typesOf(dialect, channel.schemas);
    this.#faults = [...this.#types.faults];
    this.little = dialect === "zcm" && chosen(channel, BYTE_ORDER) === "little";
    const hashers = configurationsFor(dialect, channel).map((chosenOne) => new TypeHasher(this.#types, chosenOne));
    if (channel.type === dialect) this.#forEachType((name) => this.#add(name, hashers));
    else this.named = this.#add(channel.type.slice(dialect.length + 1), hashers);
  }

  #add(name: string, hashers: TypeHasher[]): CompiledType {
    const declared = this.#types.require(name);
    const compiled = compileType(declared, this.#types, this.little);
    for (const hash of hashers.map((hasher) => hasher.hash(declared))) {
      if (!this.#byHash.has(hash)) this.#byHash.set(hash, compiled);
    }
    return compiled;
  }

  get(hash: bigint): CompiledType | undefined {
    return this.#byHash.get(hash);
  }

  /** `reversed` is the hash read as little-endian. */
  whyUnknown(hash: bigint, reversed: bigint): string {
    const fitsReversed = this.#dialect === "zcm" ? this.get(reversed) : undefined;
    if (fitsReversed) {
      return `the hash ${hexOf(hash)} is that of ${fitsReversed.wire.type} backwards; it fits the option byteOrder=little`;
    }
    if (!this.named) {
      const hint = this.#faults[0] ?? (this.#byHash.size === 0 ? `there is no .${this.#dialect} schema` : undefined);
      return `no type has the hash ${hexOf(hash)}${hint ? `; ${hint}` : ""}`;
    }
    const [expected] = this.#byHash.keys();
    const mismatch = `the hash is ${hexOf(hash)}, but that of ${this.named.wire.type} is ${hexOf(expected)}`;
    this.#owners ??= this.#findOwners();
    const owner = this.#owners.get(hash) ?? (this.little ? this.#owners.get(reversed) : undefined);
    return `${mismatch}; ${owner ? `it fits ${owner}` : "the sender has another type, or another version of it"}`;
  }

  /** Every hash that the schemas can give, to say what a stray payload is. */
  #findOwners(): Map<bigint, string> {
    const owners = new Map<bigint, string>();
    for (const configuration of this.#dialect === "zcm" ? ZCM_CONFIGURATIONS : [MEMBER_NAMES_ONLY]) {
      const hasher = new TypeHasher(this.#types, configuration);
      const options = HASH_OPTIONS.map(({ key }) => `${key}=${configuration[key]}`).join(" and ");
      this.#forEachType((name) => {
        const hash = hasher.hash(this.#types.require(name));
        if (!owners.has(hash)) owners.set(hash, this.#dialect === "zcm" ? `${name} with the options ${options}` : name);
      });
    }
    return owners;
  }

  /** A faulty type costs only itself. */
  #forEachType(visit: (name: string) => void): void {
    for (const name of this.#types.names) {
      try {
        visit(name);
      } catch (error) {
        if (!(error instanceof SchemaError)) throw error;
        this.#faults.push(error.message);
      }
    }
  }
}
