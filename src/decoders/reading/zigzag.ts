import { narrowInteger } from "../values.ts";

/** Undoes the mapping 0, -1, 1, -2, … to 0, 1, 2, 3, … */
export function unzigzag(coded: number | bigint): number | bigint {
  if (typeof coded === "bigint") return narrowInteger((coded >> 1n) ^ -(coded & 1n));
  return coded % 2 === 0 ? coded / 2 : -(coded - 1) / 2 - 1;
}
