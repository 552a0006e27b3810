import { expect, it } from "vitest";
import { spinelValueIs } from "../../src/simulator/encoders/spinel.ts";
import { logOf } from "../decoders/logs.ts";
import { hdlc, joined, rssi } from "../decoders/wire.ts";
import {
  accessibilityFaults,
  describeWithBrowser,
  expectTexts,
  openWindow,
  panel,
  rowAction,
} from "../support/browser.ts";

describeWithBrowser("a stream in the inspector", () => {
  it("shows a frame that began in an earlier payload, and steps through the others of its payload", async () => {
    const bytes = joined(rssi(0x7e), rssi(-2).with(4, 0), hdlc(spinelValueIs(33, "C", [15])));
    const log = logOf(["/radio", "spinel", [bytes.subarray(0, 3), bytes.subarray(3)]]);
    const page = await openWindow([log, "--option", "framing=hdlc"]);
    const inspector = panel(page, "Inspector");
    const next = inspector.getByRole("button", { name: "Next message" });
    await rowAction(page, "/radio/PHY_RSSI", "Inspect bytes");
    await page.mouse.move(0, 0);
    await expectTexts(inspector.locator(".byte-hex [data-offset]")).toEqual(["80", "06", "26", "7e"]);
    await expectTexts(inspector.locator(".byte-hex .lit")).toEqual(["7e"]);
    await expectTexts(inspector.getByRole("status")).toEqual(["Message 1 of 3 at this time"]);
    expect(await accessibilityFaults(page)).toEqual([]);
    await next.click();
    await expectTexts(inspector.getByRole("alert")).toEqual([expect.stringContaining("CRC is wrong")]);
    await next.click();
    await expectTexts(inspector.locator(".byte-hex [data-offset]")).toEqual(["80", "06", "21", "0f"]);
    expect(await next.isDisabled()).toBe(true);
  });
});
