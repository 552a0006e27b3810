import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

test("in three seconds of the soak, every value of 500 topics reaches the disk and a value set once still shows", () => {
  const script = fileURLToPath(new URL("../bench/soak.mjs", import.meta.url));
  const { stdout } = spawnSync(process.execPath, [script, "--topics", "500", "--minutes", "0.05"], {
    encoding: "utf8",
  });
  // Its verdict on memory means nothing after so short a time.
  expect(stdout).toMatch(/^ok +([1-9]\d+) of \1 values on disk in order/m);
  expect(stdout).toMatch(/^ok +0 gaps/m);
  expect(stdout).toMatch(/^ok +a value set once/m);
});
