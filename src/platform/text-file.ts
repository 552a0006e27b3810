import { readFileSync, statSync } from "node:fs";
import { fileProblem } from "./file-errors.ts";

export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 gives itself away by the zero byte of its first, ASCII, character.
  if (bytes.length % 2 === 0 && bytes[0] !== 0 && bytes[1] === 0) return "utf-16le";
  if (bytes.length % 2 === 0 && bytes[0] === 0 && bytes[1] > 0) return "utf-16be";
  return "utf-8";
}

/** Text as editors save it: UTF-8 or UTF-16, with or without a mark, with any line ends. */
export function decodeTextFile(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = new TextDecoder(encoding).decode(bytes).split("\ufffd")[0].split("\n").length;
    throw new Error(`line ${line} is not valid ${encoding.toUpperCase()}; save the file as UTF-8`);
  }
  // biome-ignore lint/suspicious/noControlCharactersInRegex: old Windows tools end a file with Ctrl-Z
  return text.replace(/\r\n?/g, "\n").replace(/\x1a$/, "");
}

function reading<T>(path: string, limit: number, convert: (bytes: Uint8Array) => T): T {
  try {
    if (statSync(path).size > limit) throw new Error(`it is larger than the limit of ${limit} bytes`);
    return convert(readFileSync(path));
  } catch (error) {
    throw new Error(`Cannot read ${path}: ${fileProblem(error)}`, { cause: error });
  }
}

export const readSmallFile = (path: string, limit: number): Uint8Array => reading(path, limit, (bytes) => bytes);

export const readTextFile = (path: string, limit: number): string => reading(path, limit, decodeTextFile);
