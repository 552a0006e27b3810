import { decode, ExtensionCodec, encode } from "@msgpack/msgpack";

/** The page's URL is `/?token=…`; these two routes want the same `token` parameter. */
export const SOCKET_PATH = "/socket";
/** POST a file's bytes with `&name=…`, for browsers, which hide a file's path. Answers `{source}` or `{error}`. */
export const UPLOAD_PATH = "/upload";

const extensionCodec = new ExtensionCodec();
extensionCodec.register({
  type: 1,
  encode: (value) =>
    value instanceof Float64Array ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : null,
  // Copied, because the bytes need not be aligned.
  decode: (bytes) => new Float64Array(new Uint8Array(bytes).buffer),
});

/** Messages are MessagePack, in which a Float64Array travels as its bytes. */
export const encodeMessage = (message: unknown): Uint8Array<ArrayBuffer> =>
  encode(message, { extensionCodec, ignoreUndefined: true, maxDepth: 2000 }) as Uint8Array<ArrayBuffer>;

export const decodeMessage = (bytes: Uint8Array): unknown => decode(bytes, { extensionCodec });
