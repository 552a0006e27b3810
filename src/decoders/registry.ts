import type { Decoder } from "./contract.ts";
import { standardDecoder } from "./standard/index.ts";
import { structDecoder } from "./struct/index.ts";

/** The first that accepts a type decodes it. A new decoder is its folder and a line here. */
export const builtInDecoders: readonly Decoder[] = [standardDecoder, structDecoder];
