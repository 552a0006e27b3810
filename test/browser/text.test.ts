import { expect, it } from "vitest";
import {
  describeWithBrowser,
  expectLegend,
  expectTexts,
  findRow,
  openWindow,
  panel,
  plot,
  rowAction,
} from "../support/browser.ts";
import { logOf } from "./logs.ts";

const MARKUP = '<img src=x class="injected" onerror="throw 1">';

describeWithBrowser("text from a robot", () => {
  it("stays text in a name, a value, a unit, a console line, a finding and the match's title", async () => {
    const path = `/Arm/${MARKUP}`;
    const log = logOf(({ put, schema }) => {
      schema("Odd", `enum{${MARKUP}=1} int8 state`);
      put("NT:/FMSInfo/EventName", "string", 1, MARKUP);
      put(path, "double", 1, 2.5, JSON.stringify({ unit: MARKUP }));
      put("/Arm/State", "string", 1, MARKUP);
      put("/Arm/Odd", "struct:Odd", 1, Uint8Array.of(1));
      put("console", "string", 2, `Unhandled exception: ${MARKUP}`);
    });
    const page = await openWindow([log]);
    await page.getByRole("button", { name: `Unhandled exception: ${MARKUP}` }).click();
    await expectTexts(panel(page, "Console").getByRole("option")).toEqual([`2.000 Unhandled exception: ${MARKUP}`]);
    await expectTexts(page.locator(".match-name strong")).toEqual([expect.stringContaining(MARKUP)]);
    await plot(page, "/Arm/State");
    await plot(page, path);
    await expectLegend(page).toEqual([`Arm/State ${MARKUP}`, `Arm/${MARKUP} 2.5 ${MARKUP}`]);
    await rowAction(page, path, "Add to Table");
    await expectTexts(panel(page, "Table").getByRole("columnheader")).toContainEqual(expect.stringContaining(MARKUP));
    await (await findRow(page, "/Arm/Odd")).getByRole("img", { name: /schema|expected/i }).waitFor();
    expect(await page.locator(".injected").count()).toBe(0);
  });

  it("takes members and enum labels named like JavaScript's own for just that", async () => {
    const log = logOf(({ put, schema }) => {
      schema("T", "int8 __proto__;enum{__proto__=1,toString=2} int8 constructor");
      put("/t", "struct:T", 1, Uint8Array.of(7, 2));
      put("/t", "struct:T", 2, Uint8Array.of(9, 1));
      put("/j", "json", 1, '{"__proto__":{"x":3}}');
      put("__proto__", "double", 1, 4);
    });
    const page = await openWindow([log]);
    for (const path of ["/t", "/j/__proto__/x", "__proto__"]) await plot(page, path);
    await expectLegend(page).toEqual(["t/__proto__ 9", "t/constructor __proto__", "__proto__/x 3", "__proto__ 4"]);
    await rowAction(page, "/t", "Add to Table");
    await expectTexts(panel(page, "Table").getByRole("row")).toContainEqual(expect.stringMatching(/ 7 toString$/));
    await rowAction(page, "/t", "Inspect bytes");
    await expectTexts(panel(page, "Inspector").getByRole("row")).toContainEqual(
      expect.stringMatching(/^__proto__ .*9/),
    );
  });
});
