import { expect, it } from "vitest";
import { merged, mergedWorkspace } from "../../renderer/workspace/merge.ts";

const plots = (...all) => ({
  plots: all.map((paths) => ({ traces: [...paths].map((path, color) => ({ path, color })) })),
});

it("puts two windows' traces on the plot that each meant, in colours of their own", () => {
  expect(merged(plots("a", "b"), plots("n", "a", "bx"), plots("a", "by"))).toEqual(plots("n", "a", "bxy"));
});

it("keeps a removal, unless the other window changed what was removed", () => {
  expect(merged(plots("a", "b"), plots("b"), plots("a", "bc"))).toEqual(plots("bc"));
  expect(merged(plots("a", "b"), plots("b"), plots("ac", "b"))).toEqual(plots("b", "ac"));
  expect(merged({ paths: ["a", "b"] }, { paths: ["b", "c"] }, { paths: ["a", "b", "c", "d"] })).toEqual({
    paths: ["b", "c", "d"],
  });
});

it("gives each window's new panel a place", () => {
  const of = (...ids) => ({ version: 1, layout: { tabs: ids }, panels: ids.map((id) => ({ id, type: "table" })) });
  expect(mergedWorkspace(of("a"), of("a", "b"), of("a", "c"))).toMatchObject(of("a", "b", "c"));
});

it("keeps each window's preference", () => {
  expect(merged({ theme: "dark" }, { theme: "light" }, { theme: "dark", sidebarWidth: 200 })).toEqual({
    theme: "light",
    sidebarWidth: 200,
  });
});
