// The window in a real Chromium: opening, panning, the cursor and live data.
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { decode, encode } from "@msgpack/msgpack";
import { WebSocket } from "ws";
import { launchBrowser, serve, startProgram } from "../../scripts/drive-page.mjs";
import { installProbes, makeUplot, panAndZoom, panUplot, timeCursor, timeDetail } from "./page-probes.mjs";

const LIMIT_MS = 50;
const FRAMES = 240;
const LAPTOP = { width: 1366, height: 768 };
const POSE_X = "/Robot/Pose/translation/x";

const now = () => performance.timeOrigin + performance.now();
const percentile = (values, percent) =>
  values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];
const ms = (value) => `${value.toFixed(value < 10 ? 1 : 0)} ms`;
const plotted = (paths) => paths.flatMap((path) => ["--plot", path]);

const latencyRow = (work, times) => ({
  work,
  measured: `median ${ms(percentile(times, 50))}, 95th percentile ${ms(percentile(times, 95))}`,
  target: `${LIMIT_MS} ms`,
  holds: percentile(times, 95) <= LIMIT_MS,
});

/** A window on a new engine, with the browser already running. */
async function inWindow({ browser, scratchFolder }, args, use, viewport = LAPTOP) {
  const page = await browser.newPage({ viewport });
  page.setDefaultTimeout(120_000);
  await page.addInitScript(installProbes);
  const startedAt = now();
  const engine = await serve(args, mkdtempSync(join(scratchFolder, "page-")));
  try {
    await page.goto(engine.url);
    return await use(page, startedAt);
  } finally {
    await page.close();
    await engine.stop();
  }
}

/** The pit check comes last of all that opening a log sets off. */
const settled = (page) => page.getByRole("button", { name: /^Pit check (?!Checking)/ }).waitFor();

async function opening(context) {
  const runs = [];
  for (let run = 0; run < 5; run++) {
    await inWindow(context, [context.bigLog, ...plotted([POSE_X])], async (page, startedAt) => {
      await page.waitForFunction(() => probes.pictures.some(({ shownUpToUs }) => shownUpToUs > 1800e6), null, {
        polling: 500,
      });
      const { tree, pictures } = await page.evaluate(() => ({ tree: probes.tree, pictures: probes.pictures }));
      const secondsUntil = (timeUs) => (pictures.find(({ shownUpToUs }) => shownUpToUs > timeUs).at - startedAt) / 1000;
      runs.push({
        first: secondsUntil(0),
        whole: secondsUntil(1800e6),
        tree: (tree.at - startedAt) / 1000,
        isEarly: tree.isReading,
      });
    });
  }
  const median = (key) =>
    percentile(
      runs.map((run) => run[key]),
      50,
    );
  const ratio = (key) => `${median(key).toFixed(2)} s, ${(median(key) / context.floorSeconds).toFixed(1)} × the floor`;
  const early = runs.filter(({ isEarly }) => isEarly).length;
  return [
    {
      work: "`serve --plot`, 992 MB, to the first trace",
      measured: `${ratio("first")}; the whole log's trace at ${ratio("whole")}`,
      target: "5 × the floor",
      holds: median("first") <= 5 * context.floorSeconds,
    },
    {
      work: "The same, to the tree",
      measured: `${median("tree").toFixed(2)} s; before indexing ended in ${early} of ${runs.length} runs`,
      target: "before indexing ends",
      holds: early > runs.length / 2,
    },
  ];
}

/** The main thread's CPU time for a frame of a gesture, in milliseconds: its script, and all of it. */
async function costOfFrame(page, gesture) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const read = async () =>
    Object.fromEntries((await session.send("Performance.getMetrics")).metrics.map(({ name, value }) => [name, value]));
  await page.evaluate(gesture, FRAMES / 2);
  const before = await read();
  await page.evaluate(gesture, FRAMES);
  const after = await read();
  const perFrame = (name) => ((after[name] - before[name]) * 1000) / FRAMES;
  return { script: perFrame("ScriptDuration"), all: perFrame("TaskDuration") };
}

async function uplotCost({ browser }) {
  const page = await browser.newPage({ viewport: LAPTOP });
  const { resolve } = createRequire(import.meta.url);
  await page.addScriptTag({ path: resolve("uplot/dist/uPlot.iife.min.js") });
  await page.addStyleTag({ path: resolve("uplot/dist/uPlot.min.css") });
  await page.evaluate(makeUplot, { width: 1036, height: 440 });
  const cost = await costOfFrame(page, panUplot);
  await page.close();
  return cost;
}

const panning = (context, name, log, paths, baseline) =>
  inWindow(context, [log, ...plotted(paths)], async (page) => {
    await settled(page);
    await page
      .getByRole("list", { name: "Legend" })
      .getByRole("listitem")
      .nth(paths.length - 1)
      .waitFor();
    const since = await page.evaluate(() => performance.now());
    const { script, all } = await costOfFrame(page, panAndZoom);
    const detail = await page.evaluate(timeDetail);
    const longTasks = await page.evaluate(
      (at) => probes.longTasks.filter(({ startTime }) => startTime > at).map(({ duration }) => duration),
      since,
    );
    return [
      {
        work: `Pan and zoom, ${name}: script time a frame`,
        measured: `${ms(script)}, ${(script / baseline.script).toFixed(2)} × uPlot's ${ms(baseline.script)} (with layout and painting: ${ms(all)} and ${ms(baseline.all)})`,
        target: "1 × uPlot",
        holds: script <= baseline.script,
      },
      latencyRow(
        "The same: a zoom's detail arrives",
        detail.map(({ arrived }) => arrived),
      ),
      {
        ...latencyRow(
          "The same: that detail is painted",
          detail.map(({ painted }) => painted),
        ),
        target: "",
      },
      {
        work: "The same: tasks over 50 ms",
        measured: longTasks.length > 0 ? `${longTasks.length}, the longest ${ms(Math.max(...longTasks))}` : "none",
        target: "none",
        holds: longTasks.length === 0,
      },
    ];
  });

/** One channel of doubles, /Long, 100 µs apart. */
function writeLongLog(path, samples) {
  const text = (value) => [value.length, 0, 0, 0, ...Buffer.from(value)];
  const start = [0, 1, 0, 0, 0, ...text("/Long"), ...text("double"), ...text("")];
  const file = openSync(path, "w");
  writeSync(file, Buffer.from([...Buffer.from("WPILOG"), 0, 1, ...text(""), 0, 0, start.length, 0, ...start]));
  const chunk = Buffer.alloc(15 * 100_000);
  for (let sample = 0; sample < samples; ) {
    for (let at = 0; at < chunk.length; at += 15, sample++) {
      chunk.set([0x30, 1, 8], at);
      chunk.writeUInt32LE(1e6 + sample * 100, at + 3);
      chunk.writeDoubleLE(Math.sin(sample / 2e5) + Math.sin(sample * sample) / 10, at + 7);
    }
    writeSync(file, chunk);
  }
  closeSync(file);
}

async function panningRows(context) {
  const baseline = await uplotCost(context);
  const motors = Array.from({ length: 20 }, (_, motor) => `/Motors/Motor${motor}/amps`);
  const rows = await panning(context, "20 traces, 992 MB", context.bigLog, motors, baseline);
  const longLog = join(context.scratchFolder, "ten-million.wpilog");
  writeLongLog(longLog, 10e6);
  rows.push(...(await panning(context, "one trace of 10 million samples", longLog, ["/Long"], baseline)));
  rmSync(longLog);
  return rows;
}

const cursor = (context) =>
  inWindow(
    context,
    [context.bigLog, ...plotted([POSE_X, "/Motors/Motor0/amps"])],
    async (page) => {
      await settled(page);
      await page.locator(".tree-value").nth(59).waitFor();
      return [latencyRow("Moving the cursor, 60 tree rows, 992 MB", await page.evaluate(timeCursor))];
    },
    { width: 1366, height: 1700 },
  );

/** The Unix time, in milliseconds, at which a robot's clock read 0. */
async function bootTimeOf(port) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}`);
  await once(socket, "open");
  const trips = [];
  for (let trip = 0; trip < 20; trip++) {
    const sentAt = now();
    socket.send(encode([-1, 0, 2, 0]));
    const [, robotUs] = decode((await once(socket, "message"))[0]);
    trips.push({ took: now() - sentAt, bootAt: (sentAt + now()) / 2 - robotUs / 1000 });
  }
  socket.close();
  return trips.sort((a, b) => a.took - b.took)[0].bootAt;
}

async function watchLive(page, bootAt) {
  const picturesIn = async (seconds) => {
    await page.evaluate(() => probes.pictures.splice(0));
    await sleep(seconds * 1000);
    return page.evaluate(() => probes.pictures);
  };
  // By then the plot is full.
  await sleep(15_000);
  const pictures = await picturesIn(15);
  const latencies = [];
  for (let next = 1; next < pictures.length; next++) {
    const { at, shownUpToUs } = pictures[next];
    // Each loop that this picture is the first to show.
    for (let timeUs = shownUpToUs; timeUs > pictures[next - 1].shownUpToUs + 10_000; timeUs -= 20_000) {
      latencies.push(at - bootAt - timeUs / 1000);
    }
  }
  await page.keyboard.press("Space");
  await sleep(2000);
  const whilePaused = (await picturesIn(3)).length;
  await page.keyboard.press("l");
  // A browser without a screen cannot hide a page, so the page is only told that it is hidden.
  await page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true });
    document.dispatchEvent(new Event("visibilitychange"));
  });
  await sleep(500);
  const whileHidden = (await picturesIn(3)).length;
  return [
    latencyRow("Live, 25,000 values a second, 10 traces: sample to pixel", latencies),
    {
      work: "The same: pictures drawn in 3 s",
      measured: `${whilePaused} while paused, ${whileHidden} while hidden`,
      target: "none",
      holds: whilePaused + whileHidden === 0,
    },
  ];
}

async function live(context) {
  const robot = await startProgram([fileURLToPath(new URL("load-robot.mjs", import.meta.url)), "500", "50"]);
  try {
    const bootAt = await bootTimeOf(robot.line);
    const topics = Array.from({ length: 10 }, (_, topic) => `/Load/${499 - topic * 50}`);
    return await inWindow(context, [`127.0.0.1:${robot.line}`, ...plotted(topics)], (page) => watchLive(page, bootAt));
  } finally {
    await robot.stop();
  }
}

export const PARTS = { opening, panning: panningRows, cursor, live };

export default async function (context, parts = Object.values(PARTS)) {
  const browser = await launchBrowser();
  try {
    const rows = [];
    for (const part of parts) rows.push(...(await part({ ...context, browser })));
    return rows;
  } finally {
    await browser.close();
  }
}
