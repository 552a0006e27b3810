import fc from "fast-check";
import { expect, it } from "vitest";
import { fromDock, toDock } from "../../renderer/workspace/dock-format.ts";
import { parseWorkspace } from "../../renderer/workspace/document.ts";
import { arrangementOf, groupsOf, reconciled, withoutTab, withTab } from "../../renderer/workspace/layout.ts";

const tabsOf = (layout) => groupsOf(layout).flatMap(({ tabs }) => tabs);

it("keeps each panel exactly once through any moves, and through dockview's format", () => {
  const move = fc.tuple(
    fc.constantFrom(..."abcde"),
    fc.constantFrom("tab", "right", "below"),
    fc.constantFrom(..."abcde"),
  );
  fc.assert(
    fc.property(fc.array(move, { minLength: 1 }), (moves) => {
      const layout = moves.reduce(
        (old, [id, where, beside]) => withTab(withoutTab(old, id), id, where, beside),
        undefined,
      );
      const ids = [...new Set(moves.map(([id]) => id))];
      expect(tabsOf(layout).sort()).toEqual(ids.sort());
      const back = reconciled({
        panels: ids.map((id) => ({ id })),
        layout: fromDock(toDock(layout, 1000, 700, String)),
      });
      expect(arrangementOf(back.layout)).toBe(arrangementOf(layout));
    }),
  );
});

it("repairs a layout that repeats, invents or forgets panels", () => {
  const layout = {
    split: "row",
    children: [{ tabs: ["a", "a"] }, { tabs: ["ghost"] }, { split: "column", children: [] }],
  };
  expect(reconciled({ panels: [{ id: "a" }, { id: "b" }], layout }).layout).toEqual({ tabs: ["a", "b"], active: "b" });
});

it.each([
  ["{", /not a workspace/],
  ["null", /not a workspace/],
  ['{"version":1,"panels":[{"id":"a"}]}', /panels\.0\.type/],
  ['{"version":1,"panels":[{"id":"a","type":"plot"},{"id":"a","type":"xy"}]}', /two panels with the id "a"/],
])("says what is wrong with the workspace %s", (text, message) => {
  expect(() => parseWorkspace(text)).toThrow(message);
});

it("reads a workspace that Notepad saved with a byte order mark", () => {
  expect(parseWorkspace('\uFEFF{"version":1,"panels":[]}').panels).toEqual([]);
});
