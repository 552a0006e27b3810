import { parentPort } from "node:worker_threads";
import { crc32 } from "node:zlib";
import zstd from "@foxglove/wasm-zstd";

/** Half as fast again as level 1, for a quarter of the size instead of a sixth. */
const LEVEL = -1;

await zstd.isLoaded;
parentPort?.on("message", ({ buffer, length }: { buffer: ArrayBuffer; length: number }) => {
  const bytes = new Uint8Array(buffer, 0, length);
  parentPort?.postMessage({ records: zstd.compress(bytes, LEVEL), crc: crc32(bytes), spare: buffer }, [buffer]);
});
