import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeWithBrowser, openPage, runCommand, serve } from "../support/browser.ts";
import { scratchFolder } from "../support/scratch.ts";

describeWithBrowser("the cache's dialog", () => {
  test("shows its size, and a lower limit takes effect at once", async () => {
    const home = scratchFolder();
    const entry = join(home, "cache", "a.entry");
    mkdirSync(join(home, "cache"));
    writeFileSync(entry, Buffer.alloc(3e6));
    const page = await openPage((await serve([], { home })).url);
    const dialog = page.getByRole("dialog", { name: "Cache" });
    await runCommand(page, "Cache");
    await expect.poll(() => dialog.innerText()).toMatch(/3(\.0+)? MB of 4(\.0+)? GB used/);
    await dialog.getByLabel("Limit in GB").fill("lots");
    expect(await dialog.getByRole("button", { name: "Save" }).isDisabled()).toBe(true);
    await dialog.getByLabel("Limit in GB").fill("0,002");
    await dialog.getByRole("button", { name: "Save" }).click();
    await expect.poll(() => existsSync(entry)).toBe(false);
    expect(JSON.parse(readFileSync(join(home, "cache-budget.json"), "utf8"))).toEqual({ version: 1, bytes: 2e6 });

    writeFileSync(entry, "x");
    await runCommand(page, "Cache");
    await dialog.getByRole("button", { name: "Empty the cache" }).click();
    await expect.poll(() => existsSync(entry)).toBe(false);
  });
});
