import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";

/** Both ends are included. HTTP lets a server ignore a header that it does not understand, such as several ranges. */
function rangeOf(header: string | undefined, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header ?? "") ?? [];
  if (!first && !last) return undefined;
  if (!first) return { start: Math.max(size - Number(last), 0), end: size - 1 };
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: Math.min(last ? Number(last) : size, size - 1) };
}

/** Streams a file, or the range of it that is asked for. False, with nothing sent, if the file has gone. */
export async function sendFile(
  request: IncomingMessage,
  response: ServerResponse,
  path: string,
  given: Record<string, string>,
): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isFile()) return false;
  const { size } = stats;
  const headers = { ...given, "Accept-Ranges": "bytes" };
  const range = rangeOf(request.headers.range, size);
  if (range && range.start >= size) {
    response.writeHead(416, { ...headers, "Content-Range": `bytes */${size}` }).end();
    return true;
  }
  const { start, end } = range ?? { start: 0, end: size - 1 };
  const part = range && { "Content-Range": `bytes ${start}-${end}/${size}` };
  response.writeHead(range ? 206 : 200, { ...headers, ...part, "Content-Length": end + 1 - start });
  if (request.method === "HEAD" || size === 0) response.end();
  else await pipeline(createReadStream(path, { start, end }), response);
  return true;
}
