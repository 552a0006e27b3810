import type { Decoder } from "./contract.ts";
import { jsonDecoder } from "./json/index.ts";
import { msgpackDecoder } from "./msgpack/index.ts";
import { mysqlDecoder } from "./mysql/index.ts";
import { photonDecoder } from "./photon/index.ts";
import { protobufDecoder } from "./protobuf/index.ts";
import { pvaDecoder } from "./pva/index.ts";
import { spinelDecoder } from "./spinel/index.ts";
import { standardDecoder } from "./standard/index.ts";
import { structDecoder } from "./struct/index.ts";
import { urclDecoder } from "./urcl/index.ts";
import { lcmDecoder, zcmDecoder } from "./zcm/index.ts";

/** The first that accepts a type decodes it. A new decoder is its folder and a line here. */
export const builtInDecoders: readonly Decoder[] = [
  standardDecoder,
  structDecoder,
  protobufDecoder,
  jsonDecoder,
  msgpackDecoder,
  photonDecoder,
  zcmDecoder,
  lcmDecoder,
  spinelDecoder,
  pvaDecoder,
  mysqlDecoder,
  urclDecoder,
];
