import { expect, it } from "vitest";
import { parseWorkspace } from "../../renderer/workspace/document.ts";

it.each([
  [{ split: "Row", children: [] }, /layout\.split: .*"row"\|"column"/],
  [{ split: "row", children: [{ tabs: ["a"] }, { size: "n/a", tabs: ["b"] }] }, /layout\.children\.1\.size: .*number/],
  [{ tabs: [7] }, /layout\.tabs\.0: .*string/],
])("names the place of a mistake in the layout %j", (layout, message) => {
  expect(() => parseWorkspace(JSON.stringify({ version: 1, layout, panels: [] }))).toThrow(message);
});
