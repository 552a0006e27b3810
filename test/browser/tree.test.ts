import { appendFileSync } from "node:fs";
import { expect, it } from "vitest";
import {
  describeWithBrowser,
  expectLegend,
  expectTexts,
  findRow,
  openWindow,
  plot,
  setCursor,
} from "../support/browser.ts";
import { doubles, logOf } from "./logs.ts";

describeWithBrowser("the tree", () => {
  it("opens into members and elements by keyboard, with schemas that came late", async () => {
    const log = logOf(({ put, schema }) => {
      put("/Swerve", "struct:Chassis", 1, doubles(1, 2, 3, 4, 5, 6, 7, 8));
      put("/Swerve", "struct:Chassis", 2, doubles(0, 0, 0, 0, 0, 0, 0, 9));
      schema("Chassis", "Kinematics inner");
      schema("Kinematics", "Translation2d modules[4]");
      schema("Translation2d", "double x;double y");
    });
    const page = await openWindow([log]);
    await page.getByRole("treeitem").first().waitFor();
    await setCursor(page, 1.5);
    await page.getByRole("searchbox").focus();
    const open = ["ArrowRight", "ArrowDown"];
    for (const key of [
      "ArrowDown",
      ...open,
      ...open,
      ...open,
      "ArrowDown",
      "ArrowDown",
      "ArrowDown",
      ...open,
      "ArrowDown",
      "Enter",
    ])
      await page.keyboard.press(key);
    await expectLegend(page).toEqual(["modules/3/y 8 m"]);
    await expectTexts(page.getByRole("treeitem", { selected: true })).toEqual(["y double 8"]);
  });

  it("lists what cannot be decoded with the reason, an unknown type with its bytes, and both types of a name", async () => {
    const log = logOf(({ put, schema }) => {
      schema("Bad", "int a;double b");
      put("/Bad", "struct:Bad", 1, new Uint8Array(12));
      put("/Vendor", "URCLr2", 1, Uint8Array.of(0xde, 0xad));
      put("/Twice", "double", 1, 1.5);
      put("/Twice", "int64", 2, 7);
      put("/<img src=x>", "string", 2, "<b>text</b>");
    });
    appendFileSync(log, Uint8Array.of(0, 1, 50, 0, 1));
    const page = await openWindow([log]);
    await expectTexts(page.getByRole("treeitem")).toEqual(
      expect.arrayContaining([
        "Vendor URCLr2 dead",
        "Twice double 7",
        "Twice int64 7",
        "<img src=x> string <b>text</b>",
      ]),
    );
    await page.getByRole("button", { name: /2 warnings/ }).click();
    await expectTexts(page.getByRole("dialog").locator(".notice")).toEqual([
      expect.stringMatching(/cut short.*offset \d+/),
      expect.stringMatching(/Bad.*"int" is unknown.*int32/),
    ]);
    await page.keyboard.press("Escape");
    await plot(page, "/Twice");
    await setCursor(page, 1.5);
    await expectLegend(page).toEqual(["Twice 1.5"]);
  });

  it("finds the members of URCL's devices, which only a query reveals", async () => {
    const log = logOf(({ put }) => {
      put("/URCL/Raw/Persistent", "URCLr3_persistent", 1, Buffer.from("03261a0100020000", "hex"));
      put("/URCL/Raw/Periodic", "URCLr3_periodic", 2, Buffer.from("1000000083b80000803f00000040", "hex"));
    });
    const row = await findRow(await openWindow([log]), "/URCL/Spark-3/PrimaryEncoderPosition");
    await expectTexts(row).toEqual([expect.stringMatching(/ 2\b/)]);
  });

  it("keeps few rows in the page at 20,000 channels, and reaches the last by key and by search", async () => {
    const log = logOf(({ put }) => {
      for (let i = 0; i < 20_000; i++) put(`/signal${i}`, "double", 1, i / 2);
    });
    const page = await openWindow([log]);
    await page.getByRole("treeitem").first().click();
    await page.keyboard.press("End");
    await expectTexts(page.getByRole("treeitem", { selected: true })).toEqual(["signal19999 double 9999.5"]);
    expect(await page.getByRole("treeitem").count()).toBeLessThan(50);
    await expectTexts(await findRow(page, "/signal12345")).toEqual(["/signal12345 double 6172.5"]);
  });
});
