// test/fixtures/stored holds a data folder as version 0.1 wrote it. Every later version must open it: add, never edit.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { matchLog } from "../browser/logs.ts";
import {
  describeWithBrowser,
  expectLegend,
  expectTexts,
  openPage,
  plot,
  runCommand,
  serve,
} from "../support/browser.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";

const samples = fileURLToPath(new URL("../fixtures/stored", import.meta.url));
/** Those that are read at the start. */
const SETTINGS = readdirSync(samples).filter((name) => name.endsWith(".json") && name !== "earlier-workspaces.json");
const setAsideIn = (home) => readdirSync(home).filter((name) => name.endsWith(".damaged"));

function oldHome() {
  const home = join(scratchFolder(), "Données de Zoé");
  cpSync(samples, home, { recursive: true });
  return home;
}

it("the engine reads its settings, and a recording with a reboot and a change of mode", async () => {
  const home = oldHome();
  const page = await connectAsPage((await serve([], { home })).url);
  expect(await page.request("recents")).toMatchObject([{ kind: "robot", location: "sim" }]);
  expect((await page.request("fetchState")).settings.folder).toBe("/home/lvuser/akit");
  const { budget, recordings } = await page.request("recordings");
  expect(budget.bytes).toBe(5e9);
  expect((await page.request("cache")).budgetBytes).toBe(2.5e9);

  const { source } = await page.request("open", { kind: "log", location: recordings[0].path });
  const paths = ["NT:/Gain", "NT:/Raw/teeth"];
  await expect
    .poll(async () => (await page.request("values", { source, paths })).map((held) => held?.number))
    .toEqual([2, 42]);
  expect((await page.status()).restartsUs).toHaveLength(1);
  expect((await page.status()).gaps).toHaveLength(2);
  expect((await page.request("unasked", { source, paths })).map(({ path }) => path)).toEqual(["NT:/Raw"]);
  expect((await page.request("pitCheck", { source })).teamRules).toBe(2);
  expect((await page.request("roles", { source })).robot).toMatchObject({ channels: { 9: "Shooter" } });
  expect(await page.request("video", { source })).toMatchObject({
    file: { name: "Qualification 28.mp4" },
    startUs: -4_250_000,
  });
  expect(setAsideIn(home)).toEqual([]);
});

describeWithBrowser("the window", () => {
  const expectSampleWorkspace = async (page) => {
    await expectTexts(page.getByRole("tab")).toEqual(["Énergie", "XY plot", "Table", "Statistics", "Console"]);
    await expectLegend(page).toEqual(["Power/Battery 12 V"]);
  };

  it("reads its workspace and preferences", async () => {
    const page = await openPage((await serve([matchLog()], { home: oldHome() })).url);
    await expectSampleWorkspace(page);
    expect(await page.locator("html").getAttribute("data-theme")).toBe("light");

    await runCommand(page, "Earlier workspaces…");
    await page.getByRole("button", { name: "Bring back" }).click();
    await expectTexts(page.getByRole("tab")).toEqual(["Earlier"]);
  });

  it("imports a workspace as Notepad or PowerShell saves it", async () => {
    const page = await openPage((await serve([matchLog()])).url);
    await page.getByRole("treeitem").first().waitFor();
    const text = readFileSync(join(samples, "workspace.json"), "utf8").replaceAll("\n", "\r\n");
    const chooser = page.waitForEvent("filechooser");
    await runCommand(page, "Import a workspace…");
    await (await chooser).setFiles(scratchFile("Équipe.JSON", Buffer.from(`\ufeff${text}`, "utf16le")));
    await expectSampleWorkspace(page);
  });

  it.each(['{ "version": 1, "hal', '{"version":99}'])(
    "starts when every file holds %s, and overwrites none",
    async (text) => {
      const home = scratchFolder();
      for (const name of SETTINGS) writeFileSync(join(home, name), text);
      const page = await openPage((await serve([matchLog()], { home })).url);
      await plot(page, "/Power/Battery");
      await page.getByRole("button", { name: "Switch between dark and light" }).click();
      await expectLegend(page).toEqual(["Power/Battery 12 V"]);
      await expect
        .poll(() =>
          setAsideIn(home)
            .map((name) => name.replace(/\.json\..*/, ".json"))
            .sort(),
        )
        .toEqual(SETTINGS);
      for (const name of setAsideIn(home)) expect(readFileSync(join(home, name), "utf8")).toBe(text);
    },
  );
});
