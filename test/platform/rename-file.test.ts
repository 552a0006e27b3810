import { renameSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { renameFile } from "../../src/platform/rename-file.ts";

vi.mock("node:fs", async (original) => ({ ...(await original()), renameSync: vi.fn() }));

function triesWhenFailing(code, times) {
  vi.mocked(renameSync)
    .mockReset()
    .mockImplementation(() => {
      if (vi.mocked(renameSync).mock.calls.length <= times) throw Object.assign(new Error(code), { code });
    });
  renameFile("a", "b");
  return vi.mocked(renameSync).mock.calls.length;
}

it("waits out a short lock, as Windows has them, but not a lasting one or another failure", () => {
  expect(triesWhenFailing("EPERM", 2)).toBe(3);
  expect(() => triesWhenFailing("EBUSY", 99)).toThrow("EBUSY");
  expect(() => triesWhenFailing("ENOENT", 1)).toThrow("ENOENT");
});
