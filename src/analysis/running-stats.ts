import type { Leaf } from "../decoders/contract.ts";
import { narrowInteger } from "../decoders/values.ts";
import type { Sink } from "../recording/read/decoding-step.ts";

type Exact = number | bigint;

export interface Stats {
  count: number;
  first: Leaf | null;
  last: Leaf | null;
  /** Text has none of these. They are null where no sample is a number. */
  min?: Exact | null;
  max?: Exact | null;
  mean?: number | null;
  sum?: Exact;
}

/** Statistics of samples that come in any order, in constant memory. Sums of integers stay exact. */
export class RunningStats implements Sink {
  readonly #isInteger: boolean;
  #count = 0;
  #numbers = 0;
  #firstUs = Infinity;
  #lastUs = -Infinity;
  #first: Leaf | null = null;
  /** The last value is here when it is a number, which keeps the hot path from allocating. */
  #lastNumber = 0.5;
  #lastOther: Leaf | null | undefined = null;
  #min = Infinity;
  #max = -Infinity;
  #sum = 0;
  #bigMin?: bigint;
  #bigMax?: bigint;
  #bigSum = 0n;

  constructor(isInteger: boolean) {
    this.#isInteger = isInteger;
  }

  push(timeUs: number, given: Leaf): void {
    const value = typeof given === "boolean" ? Number(given) : given;
    this.#count++;
    if (timeUs < this.#firstUs) {
      this.#firstUs = timeUs;
      this.#first = value;
    }
    if (typeof value !== "number") {
      this.#pushOther(timeUs, value);
      return;
    }
    if (timeUs >= this.#lastUs) {
      this.#lastUs = timeUs;
      this.#lastNumber = value;
      this.#lastOther = undefined;
    }
    if (Number.isNaN(value)) return;
    this.#numbers++;
    if (value < this.#min) this.#min = value;
    if (value > this.#max) this.#max = value;
    const sum = this.#sum + value;
    if (this.#isInteger && !Number.isSafeInteger(sum)) this.#bigSum += BigInt(value);
    else this.#sum = sum;
  }

  #pushOther(timeUs: number, value: Leaf): void {
    if (timeUs >= this.#lastUs) {
      this.#lastUs = timeUs;
      this.#lastOther = value;
    }
    if (typeof value !== "bigint") return;
    this.#numbers++;
    if (this.#bigMin === undefined || value < this.#bigMin) this.#bigMin = value;
    if (this.#bigMax === undefined || value > this.#bigMax) this.#bigMax = value;
    this.#bigSum += value;
  }

  result(isText: boolean): Stats {
    const basics = {
      count: this.#count,
      first: this.#first,
      last: this.#lastOther === undefined ? this.#lastNumber : this.#lastOther,
    };
    if (this.#numbers === 0) return isText ? basics : { ...basics, min: null, max: null, mean: null, sum: 0 };
    const sum = this.#isInteger ? narrowInteger(this.#bigSum + BigInt(this.#sum)) : Number(this.#bigSum) + this.#sum;
    return {
      ...basics,
      min: this.#bigMin !== undefined && this.#bigMin < this.#min ? this.#bigMin : this.#min,
      max: this.#bigMax !== undefined && this.#bigMax > this.#max ? this.#bigMax : this.#max,
      mean: Number(sum) / this.#numbers,
      sum,
    };
  }
}
