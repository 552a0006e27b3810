import type { Leaf } from "../../../decoders/contract.ts";
import type { Member } from "../../../recording/members/catalog.ts";
import type { Sink } from "../../../recording/read/decoding-step.ts";
import type { Recording } from "../../../recording/recording.ts";
import type { SignalFacts } from "../../../recording/signal.ts";
import { isComputed } from "../../choice.ts";
import { factsOf } from "../../stream/rows.ts";
import type { ExportTask } from "../../task.ts";
import type { ColumnType } from "./columns.ts";

export const fitsInt64 = (value: bigint): boolean => BigInt.asIntN(64, value) === value;

const isUnsigned64 = (type: string): boolean => /^(uint64|ulong|fixed64)/.test(type);

function declaredType({ kind, type }: SignalFacts): ColumnType {
  if (kind === "integer") return isUnsigned64(type) ? "uint64" : "int64";
  return kind !== "number" ? kind : /^float(32)?$/.test(type) ? "float" : "double";
}

/** Finds the narrowest type that holds every value exactly. Text holds anything. */
class TypeCensus implements Sink {
  readonly #fits = { boolean: true, int64: true, uint64: true, float: true, double: true, text: true, bytes: true };

  push(_: number, value: Leaf): void {
    const fits = this.#fits;
    const isNumber = typeof value === "number";
    const isBoolean = typeof value === "boolean";
    const isSmall =
      isBoolean || (isNumber && Number.isInteger(value) && Math.abs(value) <= 2 ** 53 && !Object.is(value, -0));
    fits.boolean &&= isBoolean;
    fits.bytes &&= value instanceof Uint8Array;
    fits.double &&= isNumber || isBoolean;
    fits.float &&= isNumber && Object.is(Math.fround(value), value);
    fits.int64 &&= typeof value === "bigint" ? fitsInt64(value) : isSmall;
    fits.uint64 &&= typeof value === "bigint" ? BigInt.asUintN(64, value) === value : isSmall && Number(value) >= 0;
  }

  typeFor(facts: SignalFacts): ColumnType {
    // A double that happened to hold only whole numbers looks like an integer.
    const wanted = declaredType(
      /^(float|double)/.test(facts.type) && facts.kind === "integer" ? { ...facts, kind: "number" } : facts,
    );
    return ([wanted, "int64", "uint64", "double"] as const).find((type) => this.#fits[type]) ?? "text";
  }
}

/** One layout says what every value is. Otherwise the values must be looked at: JSON can hold anything. */
function isCertain(recording: Recording, { parts }: Member): boolean {
  const decoders = parts.flatMap(({ channel }) => recording.decoding(channel).decoders);
  return decoders.length === 1 && decoders[0].fixed !== undefined;
}

export async function columnTypes({ recording, request, choice, signal }: ExportTask): Promise<ColumnType[]> {
  const facts = choice.items.map(factsOf);
  const censuses = choice.items.map((item, i) =>
    isComputed(item) || facts[i].kind === "text" || isCertain(recording, item) ? undefined : new TypeCensus(),
  );
  const targets = choice.items.flatMap((item, i) => {
    const sink = censuses[i];
    return sink && !isComputed(item) ? item.parts.map((part) => ({ ...part, sink })) : [];
  });
  await recording.stream(targets, { signal });
  return facts.map((own, i) =>
    request.enumNames && own.labels ? "text" : (censuses[i]?.typeFor(own) ?? declaredType(own)),
  );
}
