import type { ChannelDecoder, Trace, Value } from "../contract.ts";
import { PayloadError } from "../errors.ts";
import type { PayloadReader } from "../reading/payload-reader.ts";
import { describeMember } from "../reading/wire-type.ts";
import { Introspection, ONLY_ID, PvaReader, STRUCTURE, type TypeCache, WITH_ID } from "./introspection.ts";
import { outlineOf } from "./types.ts";
import { type Merged, readOverrun, readUpdate, startMerging } from "./update.ts";

interface MonitorState {
  cache: TypeCache;
  merged: Merged | undefined;
}

export function openMonitor(little: boolean, zeroFill: boolean): ChannelDecoder {
  const introspection = new Introspection();
  let merged: Merged | undefined;

  /** A sender that starts over describes its structure again. An update could only look so with a BitSet of 128 bytes. */
  function isDescription(payload: Uint8Array): boolean {
    if (payload[0] !== STRUCTURE && payload[0] !== WITH_ID && payload[0] !== ONLY_ID) return false;
    if (!merged) return true;
    const trial = new Introspection();
    trial.cache = introspection.cache;
    const reader = new PvaReader(payload, little, trial);
    try {
      return trial.readType(reader)?.kind === "structure" && reader.left === 0;
    } catch (error) {
      if (error instanceof PayloadError) return false;
      throw error;
    }
  }

  function readDescription(reader: PayloadReader): null {
    const described = introspection.readType(reader);
    if (described?.kind !== "structure") throw reader.error("a monitor's type must be a structure", 0);
    reader.aside("type of the value", "description", described.type, 0);
    merged = startMerging(described, zeroFill);
    return null;
  }

  function readPayload(reader: PayloadReader): Value {
    if (isDescription(reader.bytes)) return readDescription(reader);
    if (!merged) throw reader.error("the monitor's structure has not been described yet", 0);
    return readUpdate(reader, merged, readOverrun);
  }

  return {
    decode(payload: Uint8Array, trace?: Trace) {
      const reader = new PvaReader(payload, little, introspection, trace);
      const decoded = readPayload(reader);
      reader.skipRest("left over");
      return decoded;
    },
    describe: (path) => describeMember(merged?.type, path),
    get schemaText() {
      return merged && outlineOf(merged.type);
    },
    state: {
      save: (): MonitorState => ({ cache: introspection.cache, merged: merged && { ...merged } }),
      restore(saved) {
        const state = saved as MonitorState;
        introspection.cache = state.cache;
        merged = state.merged && { ...state.merged };
      },
      interrupt() {
        if (merged) merged.value = undefined;
      },
    },
  };
}
