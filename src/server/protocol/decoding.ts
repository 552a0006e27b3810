/** A row of the value tree. A record or list is followed by its members, which are one deeper. */
export interface InspectedMember {
  /** In brackets for what is no member of the value, such as a header. */
  name: string;
  type: string;
  depth: number;
  /** Exact, and only for a leaf. */
  text?: string;
  /** In bytes, without `end`. They are equal for a member that this payload does not carry. */
  start: number;
  end: number;
  /** For a bit-field: the bits that it uses of each of its bytes. */
  masks?: number[];
  /** Decoding failed inside it. */
  unfinished?: boolean;
}

/** A payload, or one message of a stream. */
export interface InspectedMessage {
  /** Absent when the channel has no sample by then, and for bytes that a stream left out. */
  sample?: { timeUs: number; size: number /** The first of them, for a huge payload. */; bytes: Uint8Array };
  members: InspectedMember[];
  /** How many more there are than `members` lists. */
  membersLeftOut: number;
  /** Why the channel or this sample cannot be decoded. `members` is then how far decoding got. */
  error?: { message: string; offset?: number };
}

export interface Inspection extends InspectedMessage {
  /** What the payload was read as. */
  type: string;
  /** Of a stream: the messages that the payload completes, or of many those around the one that is shown above. */
  stream?: { timeUs: number; count: number; shown: number; first: number; messages: InspectedMessage[] };
  schemaText?: string;
  note?: string;
}

/** How the user wants a channel read. */
export interface Decoding {
  type: string;
  options: Record<string, string>;
  schemas: { fileName: string; base64: string }[];
}

export interface DecoderChoice {
  name: string;
  /** Type strings to offer, given the schemas at hand. */
  types: string[];
  options: { key: string; description: string; choices?: string[]; default?: string }[];
  /** Of the schema files that it reads. */
  extensions: string[];
}

export interface DecodingPreview {
  decoders: DecoderChoice[];
  /** The name of the one that accepts the type. */
  decoder?: string;
  inspection: Inspection;
}

declare module "./index.ts" {
  interface Requests {
    /** The sample that the channel of `path` holds at a time, or its latest. `member` is the rest of the path. */
    inspect(params: { source: number; path: string; timeUs?: number }): {
      channel: string;
      member: string[];
      inspection: Inspection;
    };
    /** What was chosen for a channel, if anything, and where the user's own decoders go. */
    decoding(params: { channel: string }): {
      decoding?: Decoding;
      pluginFolder: string;
      problems: string[];
    };
    previewDecoding(params: { source: number; channel: string; timeUs?: number; decoding: Decoding }): DecodingPreview;
    /** Applies to the channel in every source, now and after a restart. Without `decoding`, forgets the choice. */
    setDecoding(params: { channel: string; decoding?: Decoding }): null;
  }
}
