import type { ChannelContext, DecoderOption } from "../contract.ts";
import { SchemaError } from "../errors.ts";

/** The value given for an option with choices, else its default. */
export function chosen(
  { options }: ChannelContext,
  { key, choices, default: usual }: DecoderOption,
): string | undefined {
  const value = Object.hasOwn(options, key) ? options[key] : usual;
  if (value !== undefined && choices && !choices.includes(value)) {
    throw new SchemaError(`the option ${key} is ${choices.join(" or ")}, not "${value}"`);
  }
  return value;
}

export const byteOrderOption = (usual: "big" | "little"): DecoderOption => ({
  key: "byteOrder",
  description: "The byte order of numbers, which a payload does not reveal",
  choices: ["big", "little"],
  default: usual,
});
