// The messages that a server sends on one connection. They share one type cache, so every description is read.
import type { ChannelDecoder, Value } from "../contract.ts";
import { countOf, type PayloadReader } from "../reading/payload-reader.ts";
import { describeMember, readScalar } from "../reading/wire-type.ts";
import { newRecord, type RecordValue } from "../values.ts";
import { NULL_CODE, statusType } from "./basics.ts";
import { BIG_ENDIAN, CONTROL, type FramerState, HEADER_BYTES, PvaFramer } from "./framer.ts";
import { Introspection, PvaReader, type TypeCache } from "./introspection.ts";
import { MONITOR, Requests } from "./requests.ts";
import { outlineOf, type PvaType } from "./types.ts";
import { readOverrun, readUpdate, startMerging } from "./update.ts";

const VALIDATION = 1;
const AUTHENTICATION = 5;
const GET = 10;
const PUT = 11;
const PUT_GET = 12;
const ARRAY = 14;
const GET_FIELD = 17;
const RPC = 20;
/** The replies that start with a request's id. */
const REPLIES = new Map([
  [GET, "get"],
  [PUT, "put"],
  [PUT_GET, "put-get"],
  [MONITOR, "monitor"],
  [ARRAY, "array"],
  [GET_FIELD, "get-field"],
  [RPC, "rpc"],
]);

// The bits of a subcommand.
const INIT = 0x08;
const LAST = 0x10;
const READS_BACK = 0x40;
const READS_WHAT_WAS_PUT = 0x80;

const WARNING = 1;
const MOST_OUTLINES = 100;

/** What `decode` prints. */
type Message = { control?: number; command?: number; request?: number; status?: Value; value?: Value };

interface StreamState {
  framer: FramerState;
  cache: TypeCache;
  requests: Requests;
}

function readAside(reader: PayloadReader, name: string, scalar: "uint8" | "uint32", type: string = scalar): number {
  const start = reader.at;
  const value = readScalar[scalar](reader);
  if (reader.trace) reader.aside(name, type, value, start);
  return value;
}

/** TCP's bytes have no checksum here, so a value that does not fill its message is the one sign of a hidden gap. */
function readEnd(reader: PayloadReader): void {
  if (reader.left === 0) return;
  throw reader.error(`the value does not fit its request's type: it leaves ${countOf(reader.left, "byte")} over`);
}

function readMonitorEnd(reader: PayloadReader): void {
  readOverrun(reader);
  readEnd(reader);
}

function carriesUpdate(command: number, subcommand: number, bytesLeft: number): boolean {
  if (command === MONITOR) return !(subcommand & LAST) || bytesLeft > 0;
  if (command === PUT) return (subcommand & READS_BACK) !== 0;
  if (command === PUT_GET) return !(subcommand & READS_WHAT_WAS_PUT);
  return command === GET;
}

export function openStream(asSignals: boolean): ChannelDecoder {
  const framer = new PvaFramer();
  const introspection = new Introspection();
  const status = statusType();
  let requests = new Requests();

  /** Whether the request went well, in which case more follows. */
  function readStatus(reader: PayloadReader, message: Message): boolean {
    const isPlainOk = reader.bytes[reader.at] === NULL_CODE;
    reader.member("(status)");
    const read = status.read(reader) as RecordValue;
    reader.member(undefined);
    if (!isPlainOk) message.status = read;
    return Number(read.type) <= WARNING;
  }

  function readDescription(reader: PayloadReader): PvaType | undefined {
    const start = reader.at;
    const type = introspection.readLeadingType(reader);
    reader.aside("type", "description", type?.type ?? null, start);
    return type;
  }

  function readStart(reader: PayloadReader, command: number, id: number): void {
    if (command === RPC) return;
    // The type of what is put comes first.
    if (command === PUT_GET) readDescription(reader);
    const type = readDescription(reader);
    if (type) requests.add(id, { ...startMerging(type, !asSignals), command, hasEnded: false });
  }

  function readReply(reader: PayloadReader, command: number, message: Message): void {
    const id = readAside(reader, "request", "uint32");
    message.request = id;
    if (command === GET_FIELD) {
      if (readStatus(reader, message)) readDescription(reader);
      return;
    }
    const subcommand = readAside(reader, "subcommand", "uint8");
    if (subcommand & INIT) requests.delete(id);
    const known = requests.get(id);
    const request = known?.command === command && !known.hasEnded ? known : undefined;
    if (request && subcommand & LAST) request.hasEnded = true;
    const hasStatus = command !== MONITOR || subcommand & (INIT | LAST);
    if (hasStatus && !readStatus(reader, message)) return;

    const name = asSignals ? id : "value";
    if (subcommand & INIT) readStart(reader, command, id);
    else if (command === RPC) {
      reader.member(name);
      message.value = introspection.readDescribedValue(reader);
    } else if (carriesUpdate(command, subcommand, reader.left)) {
      if (!request) {
        const reason = `the start of ${REPLIES.get(command)} ${id}, which has its type, was not seen`;
        throw reader.error(reason, HEADER_BYTES);
      }
      reader.member(name);
      message.value = readUpdate(reader, request, command === MONITOR ? readMonitorEnd : readEnd);
    }
  }

  function readMessage(reader: PayloadReader): Message {
    readAside(reader, "magic", "uint8");
    readAside(reader, "version", "uint8");
    const isControl = readAside(reader, "flags", "uint8") & CONTROL;
    const reply = isControl ? undefined : REPLIES.get(reader.bytes[reader.at]);
    const command = readAside(reader, "command", "uint8", reply);
    readAside(reader, isControl ? "value" : "size", "uint32");
    if (isControl) return { control: command };

    const message: Message = { command };
    if (reply) readReply(reader, command, message);
    else if (command === AUTHENTICATION) {
      reader.member("(authentication)");
      introspection.readDescribedValue(reader);
    } else if (command === VALIDATION) {
      // A new connection starts, which gives its ids anew.
      introspection.cache = [];
      requests = new Requests();
    }
    return message;
  }

  return {
    partial: asSignals,
    frames: (payload) => framer.frames(payload),
    decode(bytes, trace) {
      if (framer.followsLoss(bytes)) requests.forgetValues();
      const reader = new PvaReader(bytes, !(bytes[2] & BIG_ENDIAN), introspection, trace);
      reader.enter("message");
      const message = readMessage(reader);
      reader.skipRest("not read");
      reader.leave();
      if (!asSignals) return message;
      const signals = newRecord();
      if (message.value !== undefined) signals[String(message.request)] = message.value;
      return signals;
    },
    describe: ([id, ...path]) => describeMember(requests.get(Number(id))?.type, path),
    get schemaText() {
      const outlines = requests
        .all()
        .slice(0, MOST_OUTLINES)
        .map(([id, { command, type }]) => `${REPLIES.get(command)} ${id}: ${outlineOf(type)}`);
      return outlines.join("\n\n") || undefined;
    },
    state: {
      save: (): StreamState => ({
        framer: framer.save(),
        cache: introspection.cache,
        requests: new Requests(requests),
      }),
      restore(saved) {
        const state = saved as StreamState;
        framer.restore(state.framer);
        introspection.cache = state.cache;
        requests = new Requests(state.requests);
      },
      interrupt() {
        framer.interrupt();
        requests.forgetValues();
      },
    },
  };
}
