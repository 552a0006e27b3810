import { appendFileSync, copyFileSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { conversionCommand } from "../../renderer/features/video/conversion.ts";
import { accessibilityFaults, describeWithBrowser, openPage, panel, serve, setCursor } from "../support/browser.ts";
import { connectAsPage } from "../support/page-socket.ts";
import { scratchFile, scratchFolder } from "../support/scratch.ts";
import { matchLog } from "./logs.ts";
import { shownFrame, videoOf } from "./video-files.ts";
import { dropFile, folderOf } from "./view-files.ts";

let made: Promise<Buffer> | undefined;
/** 12 s at 30 frames a second. */
const evenVideo = () => (made ??= videoOf(Array.from({ length: 360 }, (_, n) => n / 30)));

const button = (page, name) => page.getByRole("button", { name });
const expectFrame = (page, n) => expect.poll(() => shownFrame(page)).toBe(n);
const clock = (page) => page.getByLabel("Cursor time in seconds").inputValue();

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function expectFramesAt(page, pairs) {
  for (const [seconds, frame] of pairs) {
    await setCursor(page, seconds);
    await expectFrame(page, frame);
  }
}

async function openWith(log, name, bytes, home = undefined) {
  const engine = await serve([log], { home });
  const page = await openPage(engine.url);
  await page.getByLabel("Cursor time in seconds").waitFor();
  await dropFile(page, name, bytes);
  return { ...engine, page };
}

const videoHome = () =>
  folderOf({ "workspace.json": { version: 1, layout: { tabs: ["v"] }, panels: [{ id: "v", type: "video" }] } });

describeWithBrowser("a video", () => {
  it("is aligned on one moment, follows the cursor, and is remembered after a restart", async () => {
    const first = matchLog();
    const { page, home, stop } = await openWith(first, "Q28.mp4", await evenVideo(), videoHome());
    await button(page, "Forward 5 s").click();
    await expectFrame(page, 150);
    await press(page, ",", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft");
    await expectFrame(page, 2);
    await press(page, ".");
    await expectFrame(page, 152);
    expect(await accessibilityFaults(page)).toEqual([]);
    await button(page, "The start of auto").click();
    await expect.poll(() => clock(page)).toBe("20.000");
    await expectFramesAt(page, [
      [19.999, 151],
      [20, 152],
      [18.3, 101],
      [20.033, 152],
      [20.034, 153],
      [26.9, 359],
      [14.94, 0],
    ]);
    await setCursor(page, 10);
    await page.getByText(/The video starts 4\.9\d* s later/).waitFor();
    await setCursor(page, 40);
    await page.getByText(/The video ended 13/).waitFor();

    await button(page, "Go to the video").click();
    await press(page, "ArrowRight", "ArrowRight", "ArrowRight");
    await expectFrame(page, 155);
    expect(await clock(page)).toBe("20.100");
    await stop();

    const renamed = join(scratchFolder(), "renamed.wpilog");
    copyFileSync(first, renamed);
    const later = await openPage((await serve([renamed], { home })).url);
    await expectFramesAt(later, [[21, 182]]);

    writeFileSync(renamed, readFileSync(matchLog({ enabledAt: 22 })));
    await button(later, "Read it again").click();
    await later.getByText("This log has no video yet").waitFor();
  });

  it("is locked at the cursor, has an alignment for each log, and can be forgotten", async () => {
    const [first, second] = [matchLog(), matchLog({ enabledAt: 30, name: "second.wpilog" })];
    const { page } = await openWith(first, "Q28.mp4", await evenVideo(), videoHome());
    await button(page, "The start of auto").click();
    await button(page, "Align again").waitFor();
    await dropFile(page, "second.wpilog", readFileSync(second));
    await page.getByText("This log has no video yet").waitFor();
    await dropFile(page, "Q28.mp4", await evenVideo());
    await button(page, "Next frame").click();
    await expectFrame(page, 1);
    await setCursor(page, 33);
    await press(page, "ArrowUp");
    await button(page, "Align again").waitFor();
    await expectFramesAt(page, [[34.01, 31]]);
    // Unlocking by mistake loses nothing.
    await press(page, "ArrowDown");
    await button(page, "The cursor").last().waitFor();
    await press(page, "ArrowDown");
    await button(page, "Align again").waitFor();
    await expectFramesAt(page, [[35, 61]]);

    await dropFile(page, "other name.wpilog", readFileSync(first));
    await page.getByText("Qualification 28").first().waitFor();
    await expectFramesAt(page, [[21.01, 30]]);
    await button(page, "Forget this video").click();
    await page.getByText("This log has no video yet").waitFor();
    await page.getByRole("status").getByRole("button", { name: "Undo" }).last().click();
    await expectFramesAt(page, [[22.01, 60]]);
  });

  it("steps through uneven frames, and plays with the cursor, with sound", async () => {
    const starts = Array.from({ length: 400 }, (_, n) => Math.floor(n / 4) * 0.4 + [0, 0.017, 0.05, 0.25][n % 4]);
    const { page } = await openWith(matchLog(), "phone.webm", await videoOf(starts, "webm"));
    await button(page, "The start of auto").click();
    await button(page, "Align again").waitFor();
    for (const [n, time] of ["20.017", "20.050", "20.250", "20.400"].entries()) {
      await press(page, "ArrowRight");
      await expectFrame(page, n + 1);
      expect(await clock(page)).toBe(time);
    }
    const video = page.locator("video");
    await press(page, "/");
    await expect.poll(() => video.evaluate((v) => !v.paused && !v.muted && v.played.length > 0)).toBe(true);
    await expect.poll(() => shownFrame(page)).toBeGreaterThan(8);
    expect(await video.evaluate((v) => v.webkitAudioDecodedByteCount)).toBeGreaterThan(0);
    await press(page, "/");
    await expect.poll(() => video.evaluate((v) => v.paused)).toBe(true);
    const seconds = Number(await clock(page)) - 20;
    const near = [-6e-4, 6e-4].map((rounding) => starts.findLastIndex((start) => start <= seconds + rounding));
    await expect.poll(async () => near.includes(await shownFrame(page))).toBe(true);
    await button(page, "Turn the sound off").click();
    await expect.poll(() => video.evaluate((v) => v.muted)).toBe(true);
  });

  it("says when its file has gone, keeps the alignment when it is found, and is served only with the token", async () => {
    const path = scratchFile("Q28.mp4", await evenVideo());
    const { url } = await serve([matchLog()], { home: videoHome() });
    const engine = await connectAsPage(url);
    const source = (await engine.status()).id;
    await expect.poll(async () => (await engine.status()).records).toBeGreaterThan(0);
    const file = await engine.request("chooseFile", { path });
    await engine.request("setVideo", { source, video: { file, startUs: 15e6 } });
    renameSync(path, `${path}.moved.mp4`);
    const page = await openPage(url);
    await page.getByText("Q28.mp4 is no longer where it was").waitFor();
    const chooser = page.waitForEvent("filechooser");
    await button(page, "Find the video…").click();
    await (await chooser).setFiles(`${path}.moved.mp4`);
    await expectFramesAt(page, [[16, 30]]);
    // As another window aligns it.
    const found = await engine.request("video", { source });
    await engine.request("setVideo", { source, video: { file: found.file, startUs: 14e6 } });
    await expectFrame(page, 60);

    const address = new URL(await page.locator("video").evaluate((video) => video.src));
    const part = await fetch(address, { headers: { range: "bytes=4-7" } });
    expect([part.status, await part.text()]).toEqual([206, "ftyp"]);
    address.searchParams.delete("token");
    expect((await fetch(address)).status).toBe(403);
    // Naming a file as a log's video does not get it served.
    const unchosen = scratchFile("private.mp4", "private");
    await engine.request("setVideo", { source, video: { file: { id: unchosen, name: "private.mp4" } } });
    expect((await engine.request("video", { source })).isGone).toBe(true);
  });

  it("that will not play says how to convert it", async () => {
    // With a picture in a codec that no browser has, the sound alone would play.
    const soundOnly = Buffer.from((await evenVideo()).toString("latin1").replaceAll("vp09", "apcn"), "latin1");
    const { page } = await openWith(matchLog(), "IMG 7.MOV", soundOnly);
    await page.getByText("IMG 7.MOV cannot be played").waitFor();
    await panel(page, "Video").getByText(conversionCommand("IMG 7.MOV")).waitFor();
    await dropFile(page, "cut.mp4", Buffer.from("not a video"));
    await page.getByText("cut.mp4 cannot be played").waitFor();
    await dropFile(page, "old.avi", Buffer.from("RIFF"));
    await page.getByText(/old.avi cannot be played.*ffmpeg -i "old.avi"/).waitFor();
    await dropFile(page, "good.mp4", await evenVideo());
    await button(page, "Next frame").click();
    await expectFrame(page, 1);
  });
});

it("a log keeps its video as it grows, but not the alignment of a video that was replaced", async () => {
  const [log, path] = [matchLog(), scratchFile("a.mp4", "one")];
  const whole = readFileSync(log);
  writeFileSync(log, whole.subarray(0, 100_000));
  const engine = await connectAsPage((await serve([log])).url);
  await expect.poll(async () => (await engine.status()).records).toBeGreaterThan(0);
  const source = (await engine.status()).id;
  const file = await engine.request("chooseFile", { path });
  await engine.request("setVideo", { source, video: { file, startUs: 7 } });
  appendFileSync(log, whole.subarray(100_000));
  expect(await engine.request("video", { source })).toEqual({ file, startUs: 7, log, isGone: false });
  writeFileSync(path, "another");
  expect((await engine.request("video", { source })).startUs).toBeUndefined();
});

it("the command that converts a video takes no name that a shell would act on", () => {
  expect(conversionCommand("Zoé (2).mov")).toMatch(/^ffmpeg -i "Zoé \(2\).mov" .* "Zoé \(2\)-h264.mp4"$/);
  for (const name of ['a".mov', "$(a).mov", "%a%.mov", "-y.mov"])
    expect(conversionCommand(name)).toMatch(/^ffmpeg -i "video.mov" .* "video-h264.mp4"$/);
});
