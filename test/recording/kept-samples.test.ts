import { expect, it, vi } from "vitest";
import { FileStore } from "../../src/log/file-store.ts";
import { doubles, logOf } from "../browser/logs.ts";
import { openFile, samplesOf } from "../support/recordings.ts";

it("answers an expected path without reading the log again, and as reading it would", async () => {
  const log = logOf(({ put, schema }) => {
    for (let n = 0; n < 30_000; n++) {
      if (n % 20_000 === 0) schema("Arm", n === 0 ? "double a;double b" : "double b;double a");
      put("/Arm", "struct:Arm", n % 7 === 0 ? n - 3 : n, doubles(n, -n));
      put("/Long", "double[]", n, doubles(...Array(n % 12).fill(n)));
    }
  });
  const paths = ["/Arm/a", "/Long/9"];
  const [expecting, plain] = [await openFile(log, { expected: paths }), await openFile(log)];
  for (const path of paths) await samplesOf(plain, path);
  const read = vi.spyOn(FileStore.prototype, "read");
  for (const path of paths) expect(await samplesOf(expecting, path)).toEqual(await samplesOf(plain, path));
  expect((await samplesOf(expecting, "/Arm/a")).at(-1)).toEqual([29_999, -29_999]);
  expect(read).not.toHaveBeenCalled();
});

it("reads the log after all when an expected channel is too large to keep", async () => {
  const log = logOf(({ put }) => {
    for (const n of [1, 2, 3])
      put("/Cloud", "double[]", n, new Uint8Array(new Float64Array(n * 60_000).fill(n).buffer));
  });
  expect((await samplesOf(await openFile(log, { expected: ["/Cloud/5"] }), "/Cloud/5")).flat()).toEqual([
    1, 1, 2, 2, 3, 3,
  ]);
});
