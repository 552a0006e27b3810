// What the page's benchmark runs inside the browser. The page itself has no hooks for it.

/** Notes, in Unix milliseconds, when things reach the screen. Runs before the page's own script. */
export function installProbes() {
  const now = () => performance.timeOrigin + performance.now();
  const probes = { now, pictures: [], longTasks: [], newestSampleUs: 0 };
  window.probes = probes;

  /** A message that is posted in a frame arrives once that frame has been painted. */
  probes.afterPaint = () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(now());
      port2.postMessage(null);
    });

  const { clearRect } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.clearRect = function (...args) {
    clearRect.apply(this, args);
    const { newestSampleUs } = probes;
    void probes.afterPaint().then((at) => {
      const edgeSeconds = Number(/ to (\S+) s/.exec(this.canvas.getAttribute("aria-label"))?.[1]);
      probes.pictures.push({ at, shownUpToUs: Math.min(newestSampleUs, edgeSeconds * 1e6) });
    });
  };

  // In an answer with traces, the first list of times is a MessagePack extension that follows the key "times".
  const KEY = "\xa5times";
  const HEADER_BYTES = { 199: 1, 200: 2, 201: 4 };
  function readNewestSample({ data }) {
    const bytes = new Uint8Array(data);
    const at = String.fromCharCode(...bytes.subarray(0, 200)).indexOf(KEY) + KEY.length;
    const header = HEADER_BYTES[bytes[at]];
    if (at < KEY.length || !header) return;
    const size = bytes.subarray(at + 1, at + 1 + header).reduce((sum, byte) => sum * 256 + byte, 0);
    probes.answeredAt = now();
    if (size > 0) probes.newestSampleUs = new DataView(data).getFloat64(at + 2 + header + size - 8, true);
  }
  window.WebSocket = class extends WebSocket {
    constructor(url) {
      super(url);
      this.addEventListener("message", readNewestSample);
    }
  };

  new PerformanceObserver((list) => probes.longTasks.push(...list.getEntries())).observe({ type: "longtask" });

  const opening = new MutationObserver(() => {
    const isReading = document.querySelector("progress") !== null;
    if (document.querySelector("[role=treeitem]")) probes.tree ??= { at: now(), isReading };
    if (!probes.tree || isReading) return;
    probes.readAt = now();
    opening.disconnect();
  });
  opening.observe(document, { childList: true, subtree: true });

  probes.wheel = (deltaX, deltaY, share = 0.5) => {
    const plot = document.querySelector(".plot-canvas");
    const { left, top, width, height } = plot.getBoundingClientRect();
    const [clientX, clientY] = [left + width * share, top + height / 2];
    plot.dispatchEvent(new WheelEvent("wheel", { deltaX, deltaY, clientX, clientY, cancelable: true }));
  };
}

/** Zooms in, pans and zooms out again, a step in every frame, as on a touchpad. */
export async function panAndZoom(frames) {
  for (let frame = 0; frame < frames; frame++) {
    const [deltaX, deltaY] = [
      [0, -20],
      [12, 0],
      [-12, 0],
      [0, 20],
    ][Math.floor((frame / frames) * 4)];
    probes.wheel(deltaX, deltaY);
    await new Promise(requestAnimationFrame);
  }
}

/** For each of several large zooms, the milliseconds until its last answer has arrived, and until it is painted. */
export async function timeDetail() {
  const times = [];
  for (let jump = 0; jump < 24; jump++) {
    const startedAt = probes.now();
    probes.wheel(0, jump % 8 < 4 ? -500 : 500, 0.3 + jump / 100);
    await new Promise((resolve) => setTimeout(resolve, 300));
    times.push({ arrived: probes.answeredAt - startedAt, painted: probes.pictures.at(-1).at - startedAt });
  }
  return times;
}

/** For each of many jumps of the cursor, the milliseconds until the tree shows other values. */
export async function timeCursor() {
  const plot = document.querySelector(".plot-canvas");
  const { left, width } = plot.getBoundingClientRect();
  const times = [];
  for (let jump = 1; jump <= 60; jump++) {
    const changed = new Promise((resolve) => {
      const observer = new MutationObserver(() => resolve(observer.disconnect()));
      observer.observe(document.querySelector("[role=tree]"), { characterData: true, childList: true, subtree: true });
    });
    const startedAt = probes.now();
    plot.dispatchEvent(new PointerEvent("pointermove", { clientX: left + width * (0.2 + 0.7 * ((jump * 0.618) % 1)) }));
    await changed;
    await new Promise(requestAnimationFrame);
    times.push((await probes.afterPaint()) - startedAt);
  }
  return times;
}

/** The baseline: 20 traces of 2,600 points, nearly all of them in view in every frame. */
export function makeUplot({ width, height }) {
  const times = Array.from({ length: 2600 }, (_, i) => i);
  const traces = Array.from({ length: 20 }, (_, k) => times.map((i) => k + Math.sin(i / 40 + k) + Math.random() / 4));
  const series = traces.map((_, k) => ({ stroke: `hsl(${k * 18} 70% 50%)`, paths: uPlot.paths.stepped({ align: 1 }) }));
  const options = { width, height, scales: { x: { time: false } }, series: [{}, ...series] };
  window.chart = new uPlot(options, [times, ...traces], document.body);
}

export async function panUplot(frames) {
  for (let frame = 0; frame < frames; frame++) {
    chart.setScale("x", { min: frame % 50, max: 2550 + (frame % 50) });
    await new Promise(requestAnimationFrame);
  }
}
