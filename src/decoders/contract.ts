// The one contract between the engine and every decoder, built in or the user's own.
// A plug-in needs `name`, `accepts`, `open` and `decode`; the rest is optional.

/** An integer is a `number` up to ±2^53 and a `bigint` beyond. A `Uint8Array` is opaque bytes. */
export type Leaf = boolean | number | bigint | string | Uint8Array;
export type Value = Leaf | null | Value[] | { [member: string]: Value | undefined };

export interface Decoder {
  name: string;
  accepts(type: string): boolean;
  /** Throws when the type, its schemas or the options are wrong; that costs this channel alone. */
  open(channel: ChannelContext): ChannelDecoder;
  /** The schema languages that this decoder reads. */
  languages?: SchemaLanguage[];
  options?: DecoderOption[];
  /** Type strings to offer in "Decode as…", given the schemas at hand. */
  suggestTypes?(schemas: SchemaLookup): string[];
}

export interface SchemaLanguage {
  /** As in the schema channel's name: `/.schema/<name>:Pose2d`. */
  name: string;
  /** Of a schema file, in lower case: `.struct`. */
  extension?: string;
  /** The files hold bytes, not text whose encoding should be detected. */
  binary?: boolean;
}

export interface DecoderOption {
  key: string;
  description: string;
  choices?: string[];
  default?: string;
}

export interface Schema {
  /** What follows `<language>:` in the channel's name, or the file's name without its extension. */
  name: string;
  /** UTF-8, unless the language is binary. */
  bytes: Uint8Array;
  origin: "published" | "file";
}

/** The schemas of one language that apply to a sample, one for each name. Published ones come first, and win. */
export type SchemaLookup = (language: string) => readonly Schema[];

export interface ChannelContext {
  type: string;
  options: Readonly<Record<string, string>>;
  schemas: SchemaLookup;
  /**
   * `payload` is what `pitscope decode` prints. `signals` is what a channel's members are made from; it may
   * name things differently, and leaves out what is not known yet.
   */
  view: "payload" | "signals";
  /** The size of the channel's largest payload so far, where there is a channel. */
  largestPayload?: number;
}

export interface ChannelDecoder {
  /** Throws when the payload is wrong; that costs this sample alone. The payload is only valid during the call. */
  decode(payload: Uint8Array, trace?: Trace): Value;
  /**
   * For a stream that is cut anywhere: takes the next payload and gives the messages that it completes, which may be
   * none. Each is then given to `decode`, in order, and is stamped as this payload is. An Error stands for bytes that
   * had to be left out. A decoder with this has `state`, which includes the bytes that still wait.
   */
  frames?(payload: Uint8Array): (Uint8Array | Error)[];
  /** The members of payloads up to this size. Without it, the engine finds them by decoding the channel. */
  shape?(largestPayload: number): Shape;
  /** What decoded values cannot tell about a member: its declared type and enum labels. */
  describe?(path: readonly string[]): MemberFacts | undefined;
  /**
   * The shape of a member that a path may name although it is not listed, such as one under an earlier name.
   * Values have it as a property that is not enumerable.
   */
  unlisted?(name: string): Shape | undefined;
  fixed?: FixedLayout;
  /** Present when a payload's value depends on earlier ones. */
  state?: DecoderState;
  /** A payload carries only some of the members, and the others keep their values. */
  partial?: boolean;
  /** The type that a payload turns out to have, where the channel's type leaves that open. */
  identify?(payload: Uint8Array): string | undefined;
  /** The schemas in use, for people to read. */
  schemaText?: string;
  /** Something that users should know about the channel, such as that a built-in schema stands in. */
  note?: string;
}

export type LeafKind = "number" | "integer" | "boolean" | "text" | "bytes";

export interface MemberFacts {
  /** As the schema spells it. */
  type: string;
  /** Enum names, by the value in decimal. */
  labels?: Readonly<Record<string, string>>;
  unit?: string;
}

export type Shape = MemberFacts &
  (
    | { kind: LeafKind }
    // `leaf` is for a member that is a record in some samples and a plain value in others.
    | { kind: "record"; members: ReadonlyMap<string, Shape>; leaf?: Shape }
    | { kind: "list"; element: Shape; length: number }
  );

/** The fast path, for formats whose members lie at known offsets. */
export interface FixedLayout {
  /** Why a payload of this size cannot be decoded, or nothing. */
  refuse(size: number): string | undefined;
  member(path: readonly string[]): FixedMember | undefined;
}

export interface FixedMember {
  /** A shorter payload does not have this member. */
  end: number;
  /** Reads the member of the payload that starts at `payloadAt`. */
  read(view: DataView, payloadAt: number): Leaf;
  /** The member is the little-endian number of this kind that ends at `end`. The engine then reads it without a call. */
  plain?: "double" | "float";
}

/** A failed `decode` must leave a state from which later payloads give right values, or none. */
export interface DecoderState {
  /** Later payloads must not change what this returns. */
  save(): unknown;
  restore(saved: unknown): void;
  /** Payloads were missed: forget the values, which may be stale, but keep what describes them. */
  interrupt(): void;
}

/** Where something lies in a payload, in bytes; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
  /** For a bit-field: which bits it uses of each byte from `start` to `end`. */
  masks?: number[];
}

/** Receives the members as they are decoded, for the inspector. After a throw, what it has is how far decoding got. */
export interface Trace {
  /** Opens a record or list. The payload's own value has the name "". */
  enter(name: string, type: string, start: number): void;
  leave(end: number): void;
  leaf(name: string, type: string, value: Leaf | null, span: Span): void;
}
