import { MAX_DEPTH } from "../limits.ts";
import type { Declarations } from "../reading/declarations.ts";
import type { TypeDeclaration } from "./schema.ts";

/** Chosen when the generator is built, and not on the wire. */
export interface HashConfiguration {
  hashTypeName: boolean;
  hashMemberNames: boolean;
}

/** Types in a cycle are hashed once for each path to them, which a small schema can make astronomical. */
const MAX_HASH_STEPS = 200_000;

const MASK_64 = 0xffff_ffff_ffff_ffffn;

/** Kept in two 32-bit halves: `BigInt.asIntN(64, …)` in a hot loop aborts Node 20's optimising compiler. */
class RunningHash {
  #high = 0;
  #low: number;

  constructor(seed: number) {
    this.#low = seed;
  }

  /** `((hash << 8) ^ (hash >> 55)) + byte`, where both the shift and the byte are signed. */
  step(byte: number): void {
    const high = ((this.#high << 8) | (this.#low >>> 24)) ^ (this.#high >> 31);
    const low = (((this.#low << 8) ^ (this.#high >> 23)) >>> 0) + ((byte << 24) >> 24);
    this.#high = (high + Math.floor(low / 2 ** 32)) | 0;
    this.#low = low >>> 0;
  }

  text(text: string): this {
    this.step(text.length);
    for (let index = 0; index < text.length; index++) this.step(text.charCodeAt(index));
    return this;
  }

  get value(): bigint {
    return (BigInt(this.#high >>> 0) << 32n) | BigInt(this.#low);
  }
}

const shortName = ({ name }: TypeDeclaration): string => name.slice(name.lastIndexOf(".") + 1);

function baseHash(declared: TypeDeclaration, { hashTypeName, hashMemberNames }: HashConfiguration): bigint {
  const hash = new RunningHash(0x12345678);
  if (hashTypeName) hash.text(shortName(declared));
  for (const { name, type, primitive, width, dimensions } of declared.members) {
    if (hashMemberNames) hash.text(name);
    if (primitive) hash.text(type);
    if (width) hash.step(Math.abs(width));
    hash.step(dimensions.length);
    for (const { text, fixed } of dimensions) {
      hash.step(fixed === undefined ? 1 : 0);
      hash.text(text);
    }
  }
  return hash.value;
}

/** Computes the hashes that lead payloads, as unsigned numbers. */
export class TypeHasher {
  readonly #types: Declarations<TypeDeclaration>;
  readonly #configuration: HashConfiguration;
  readonly #bases = new Map<TypeDeclaration, bigint>();
  /** Of types in no cycle with others, whose hash is the same wherever they are met. */
  readonly #settled = new Map<TypeDeclaration, bigint>();
  #steps = 0;

  constructor(types: Declarations<TypeDeclaration>, configuration: HashConfiguration) {
    this.#types = types;
    this.#configuration = configuration;
  }

  hash(declared: TypeDeclaration): bigint {
    return this.#hashWithin(declared, [], new Set());
  }

  #hashWithin(declared: TypeDeclaration, chain: TypeDeclaration[], cyclic: Set<TypeDeclaration>): bigint {
    if (declared.labels) return new RunningHash(0x87654321).text(shortName(declared)).value;
    const settled = this.#settled.get(declared);
    if (settled !== undefined) return settled;
    if (cyclic.size > 0 && ++this.#steps > MAX_HASH_STEPS) {
      throw declared.error(`${declared.name} is in too many cycles of types to be hashed`);
    }
    const met = chain.indexOf(declared);
    if (met >= 0) {
      if (met < chain.length - 1) for (const link of chain.slice(met)) cyclic.add(link);
      return 0n;
    }
    if (chain.length >= MAX_DEPTH) throw declared.error(`types are nested more than ${MAX_DEPTH} levels deep`);

    let sum = this.#bases.get(declared) ?? baseHash(declared, this.#configuration);
    this.#bases.set(declared, sum);
    chain.push(declared);
    for (const { primitive, type } of declared.members) {
      if (!primitive) sum += this.#hashWithin(this.#types.require(type), chain, cyclic);
    }
    chain.pop();
    sum &= MASK_64;
    const hash = ((sum << 1n) & MASK_64) | (sum >> 63n);
    if (!cyclic.has(declared)) this.#settled.set(declared, hash);
    return hash;
  }
}
