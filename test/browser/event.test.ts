import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { lasting, named, resting, writePair } from "../formats/support/made-event.mjs";
import { MARKUP, troubledEvent, writeMatch } from "../season/troubled-event.ts";
import {
  accessibilityFaults,
  describeWithBrowser,
  drop,
  expectLegend,
  expectTexts,
  openPage,
  openWindow,
  panel,
  serve,
  setCursor,
} from "../support/browser.ts";
import { pitscope } from "../support/command.ts";
import { scratchFolder } from "../support/scratch.ts";

const table = (page) => page.getByRole("table", { name: "Matches" });
const expectOrder = (page) => expectTexts(table(page).getByRole("rowheader").getByRole("button"));
const qualifications = (...numbers) => numbers.map((number) => `Qualification ${number}`);
const overview = (page) => page.getByRole("region", { name: "Overview" });

async function saved(page, button) {
  const download = page.waitForEvent("download");
  await button.click();
  const file = join(scratchFolder(), (await download).suggestedFilename());
  await (await download).saveAs(file);
  return file;
}

describeWithBrowser("an event's folder", () => {
  it("opens on the worst match of each kind with its cause, which one click opens on its findings", async () => {
    const page = await openWindow([troubledEvent()]);
    const worst = page.getByRole("region", { name: "Worst matches" }).getByRole("button");
    await expectTexts(worst).toEqual([
      expect.stringMatching(/^Qualification 2 Brownout, the worst of 2 .* 1\.5 s.* 11\.75 V.*channel 9 .*channel 0 /),
      expect.stringMatching(/^Qualification 3 Driver Station contact, only here .* 3(\.0)? s/),
      expect.stringMatching(/^Qualification 4 Exception, only here/),
    ]);
    expect(await worst.last().innerText()).toContain(MARKUP.slice(0, 40));
    expect(await accessibilityFaults(page)).toEqual([]);

    await worst.first().click();
    await overview(page).getByRole("heading", { name: "Qualification 2" }).waitFor();
    await overview(page)
      .getByText(/browned out/)
      .click();
    await expectLegend(overview(page)).toEqual([
      expect.stringMatching(/^Battery 6\.5/),
      expect.stringMatching(/^Sum of the power channels 200/),
      expect.stringContaining("Brownout"),
      expect.stringMatching(/^Channel 9 125/),
      expect.stringMatching(/^Channel 0 75/),
    ]);

    // The Driver Station goes on writing 100 A, which nobody measured.
    await page.getByRole("button", { name: "Matches", exact: true }).click();
    await table(page).getByRole("button", { name: "Qualification 3" }).click();
    await overview(page).getByRole("heading", { name: "Qualification 3" }).waitFor();
    await setCursor(page, 6.5);
    await expectLegend(overview(page)).toEqual([expect.not.stringMatching(/\d/), expect.not.stringMatching(/\d|NaN/)]);
  });

  it("sorts, marks what stands out, takes in new logs in every window, and outlives its folder", async () => {
    const folder = troubledEvent();
    const { url } = await serve([folder]);
    const [page, second] = [await openPage(url), await openPage(url)];
    await expectOrder(page).toEqual(qualifications(1, 2, 3, 4, 5));
    await expectTexts(table(page).locator("mark")).toContain("11.75");
    await table(page)
      .getByRole("button", { name: /^Resting/ })
      .click();
    await expectOrder(page).toEqual(qualifications(2, 1, 3, 4, 5));
    await table(page)
      .getByRole("button", { name: /^Resting/ })
      .click();
    await expectOrder(page).toEqual(qualifications(5, 1, 3, 4, 2));

    writeMatch(folder, 6, { restVolts: 13 });
    await expectOrder(page).toEqual(qualifications(6, 5, 1, 3, 4, 2));
    await expectOrder(second).toEqual(qualifications(1, 2, 3, 4, 5, 6));

    renameSync(folder, `${folder}-pulled`);
    await page.getByText(new RegExp(`${basename(folder)}.*no such`, "i")).waitFor();
    await expectOrder(page).toHaveLength(6);
  });

  it("is among the recent sources, and so is a match of it, with all its files", async () => {
    const folder = scratchFolder();
    writeMatch(folder, 1);
    writePair(folder, 3620, lasting(1, resting()), [[0, named("Qualification 1")]]);
    const first = await serve([folder]);
    const page = await openPage(first.url);
    await table(page).getByRole("button", { name: "Qualification 1" }).click();
    await page.getByRole("list", { name: "Joined logs" }).getByRole("listitem").waitFor();
    await page.close();
    await first.stop();

    const later = await openPage((await serve([], { home: first.home })).url);
    await later.getByRole("button", { name: /and 1 more, joined/ }).click();
    await later.getByText("aligned by the Driver Station's clock").waitFor();
    await later.getByLabel(/^Offset of/).fill("97");
    await later.getByLabel(/^Offset of/).blur();
    await later.getByText("aligned by hand").waitFor();
    await later.getByRole("button", { name: /^Close .*dslog/ }).click();
    await later.getByRole("button", { name: basename(folder) }).click();
    await expectOrder(later).toEqual(qualifications(1));
    await table(later).getByRole("button", { name: "Qualification 1" }).click();
    await table(later).waitFor({ state: "hidden" });
    await expect.poll(() => later.getByLabel(/^Offset of/).inputValue()).toBe("97");
  });

  it("shows a finding of the console on the overview, and leaves the workspace alone", async () => {
    const page = await openWindow([troubledEvent()]);
    await table(page).getByRole("button", { name: "Qualification 4" }).click();
    await overview(page)
      .getByRole("button", { name: /Unhandled exception/ })
      .click();
    await expectTexts(overview(page).getByRole("option", { selected: true })).toEqual([
      expect.stringContaining("Unhandled exception"),
    ]);
    await page.getByRole("button", { name: "Workspace", exact: true }).click();
    await page.getByText("Nothing is plotted yet").waitFor();
    expect(await panel(page, "Console").count()).toBe(0);
  });

  it("opens when dropped on a browser, and joins a match's files with each channel listed once", async () => {
    const folder = scratchFolder();
    writeMatch(folder, 1);
    for (const seconds of [3620, 3630, 3640])
      writePair(folder, seconds, lasting(1, resting()), [[0, named("Qualification 1")]]);
    const page = await openWindow();
    await page.getByRole("heading", { name: "Open a log" }).waitFor();
    await drop(page, page.locator("main"), [folder]);
    await page.getByText("This is a copy").waitFor();
    await table(page).getByRole("button", { name: "Qualification 1" }).click();
    const joins = page.getByRole("list", { name: "Joined logs" });
    await joins.getByText("aligned by the Driver Station's clock").waitFor();
    await expect.poll(() => page.getByRole("treeitem", { name: "DSEvents" }).count()).toBe(1);
    await joins.getByRole("button", { name: "Show them" }).click();
    await expect
      .poll(() => joins.getByRole("textbox").evaluateAll((all) => all.map(({ value }) => value)))
      .toEqual(["20", "30", "40"]);
  });
});

describeWithBrowser("a report", () => {
  it("of an event fits a phone, fetches nothing, keeps a log's text as text, and is the command's too", async () => {
    const folder = troubledEvent();
    const window = await openWindow([folder]);
    await expectOrder(window).toHaveLength(5);
    const file = await saved(window, window.getByRole("button", { name: "Save a report…" }));
    const byCommand = join(scratchFolder(), "event.html");
    expect(pitscope("matches", folder, "--html", byCommand).status).toBe(0);
    expect(readFileSync(byCommand, "utf8")).toBe(readFileSync(file, "utf8"));

    const page = await openPage("about:blank", { viewport: { width: 390, height: 800 }, offline: true });
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(file).href);
    expect(requests).toEqual([pathToFileURL(file).href]);
    expect(await page.locator("script, img, link").count()).toBe(0);
    expect(await page.title()).toBe("Matches");
    expect(await page.locator("body").innerText()).toContain(MARKUP.slice(0, 40));
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(390);
    await expectTexts(page.locator("h1 + ul > li")).toEqual([
      expect.stringMatching(/^Qualification 3: Contact/),
      expect.stringMatching(/^Qualification 2: .*browned out for 1\.5 s/),
      expect.stringMatching(/^Qualification 1: .*browned out/),
      expect.stringMatching(/^Qualification 4: /),
    ]);
    await expectTexts(page.locator("h2")).toEqual(qualifications(1, 2, 3, 4, 5));
    expect(await page.locator("li.error svg").count()).toBeGreaterThanOrEqual(3);
  });

  it("of a match says what was not checked, and a place that cannot be written is named", async () => {
    const folder = scratchFolder();
    const page = await openWindow([writeMatch(folder, 7, { restVolts: 11.75 })]);
    const file = await saved(page, overview(page).getByRole("button", { name: "Save a report…" }));
    expect(basename(file)).toBe("Qualification 7.html");
    expect(readFileSync(file, "utf8")).toMatch(/rested at 11\.75 V.*Not checked, for lack of data/s);

    writeFileSync(join(folder, "file"), "");
    const { status, stderr } = pitscope("matches", folder, "--html", join(folder, "file", "report.html"));
    expect([status, stderr]).toEqual([1, expect.stringContaining("report.html")]);
  });
});
