import { rmSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describeWithBrowser, drop, expectLegend, openPage, openWindow, plot, serve } from "../support/browser.ts";
import { scratchFile } from "../support/scratch.ts";
import { logOf } from "./logs.ts";

const dialog = (page) => page.getByRole("dialog");
const submit = (page) => dialog(page).getByRole("button", { name: "Open" }).click();

describeWithBrowser("a file that leaves something open", () => {
  it("is asked about, question by question, and the answers are for that file alone", async () => {
    const table = "Time;Volts\n01/02/2026 10:00:00;12,345\n01/02/2026 10:00:01;11,500\n";
    const path = scratchFile("battery.csv", table);
    const page = await openWindow([path]);
    await dialog(page)
      .getByText(/"12,345" on line 2/)
      .waitFor();
    expect(await dialog(page).innerText()).not.toContain("--option");
    await page.getByLabel("Its decimal mark").selectOption("comma");
    await submit(page);
    await page.getByLabel("Its dates").selectOption("dmy");
    await submit(page);
    await plot(page, "Volts");
    await expectLegend(page).toEqual([expect.stringMatching(/^Volts 11\.5/)]);

    writeFileSync(path, `${table}01/02/2026 10:00:02;10,250\n`);
    await expectLegend(page).toEqual([expect.stringMatching(/^Volts 10\.25/)]);

    await drop(page, page.locator("main"), [scratchFile("other.csv", table)]);
    await page.getByLabel("Its decimal mark").waitFor();
    await dialog(page).getByRole("button", { name: "Cancel" }).click();
    await page.getByRole("button", { name: "Answer…" }).click();
    await page.getByLabel("Its decimal mark").waitFor();
  });

  // The stand-in is a script with a #! line, which Windows cannot start.
  it.runIf(process.platform !== "win32")("asks once where owlet is", async () => {
    const converted = logOf(({ put }) => put("Position", "double", 1, 1.5));
    const script = `#!${process.execPath}\nrequire("fs").copyFileSync(${JSON.stringify(converted)}, process.argv[3]);`;
    const owlet = scratchFile("owlet-26.1.0-linuxx86-64", script);
    const { url, home, stop } = await serve([scratchFile("rio.hoot", "rio")]);
    const page = await openPage(url);
    await page.getByLabel("Path of owlet").fill(scratchFile("notes.txt", ""));
    await submit(page);
    await dialog(page)
      .getByText(/notes\.txt is not named as owlet is/)
      .waitFor();
    await page.getByLabel("Path of owlet").fill(`"${owlet}"`);
    await submit(page);
    await page.getByRole("treeitem", { name: "Position" }).waitFor();

    await stop();
    rmSync(owlet);
    const again = await openPage((await serve([scratchFile("can.hoot", "can")], { home })).url);
    await plot(again, "Position");
    await expectLegend(again).toEqual(["Position 1.5"]);
  });
});
