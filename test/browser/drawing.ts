/** The box, in shares of the canvas, around the pixels that have one of the theme's colours; null without any. */
export const inkOf = (canvas, color = "trace-0") =>
  canvas.evaluate((element, name) => {
    const hex = getComputedStyle(element).getPropertyValue(`--${name}`).trim();
    const wanted = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
    const { width, height } = element;
    const { data } = element.getContext("2d").getImageData(0, 0, width, height);
    let box = null;
    for (let i = 0; i < data.length; i += 4) {
      if (data[i + 3] < 240 || wanted.some((level, c) => Math.abs(data[i + c] - level) > 6)) continue;
      const [x, y] = [((i / 4) % width) / width, Math.floor(i / 4 / width) / height];
      box ??= { left: x, right: x, top: y, bottom: y };
      box = { left: Math.min(box.left, x), right: Math.max(box.right, x), top: box.top, bottom: y };
    }
    return box;
  }, color);

/** The stretches of a canvas's width, in shares of the plot's area, in which a colour has any pixel. */
export const inkedStretches = (plot, color = "trace-0") =>
  plot.evaluate((element, name) => {
    const hex = getComputedStyle(element).getPropertyValue(`--${name}`).trim();
    const wanted = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
    const { offsetLeft, offsetWidth, offsetHeight } = element.querySelector(".plot-overlay");
    const { data } = element
      .querySelector("canvas")
      .getContext("2d")
      .getImageData(offsetLeft, 0, offsetWidth, offsetHeight);
    const inked = new Set();
    for (let i = 0; i < data.length; i += 4) {
      if (data[i + 3] > 240 && wanted.every((level, c) => Math.abs(data[i + c] - level) <= 6))
        inked.add((i / 4) % offsetWidth);
    }
    const columns = [...inked].sort((a, b) => a - b);
    const ends = columns.filter((x) => !inked.has(x + 1));
    return columns.filter((x) => !inked.has(x - 1)).map((x, i) => [x / offsetWidth, ends[i] / offsetWidth]);
  }, color);

/** What a plot says that it shows: its times and the ends of its axes. */
export async function shownBy(scope) {
  const label = await scope.locator(".plot canvas").first().getAttribute("aria-label");
  const ends = (name) => new RegExp(`${name} (\\S+) to ([^\\s,]+)`).exec(label)?.slice(1).map(Number);
  return { time: ends("from"), left: ends("left axis"), right: ends("right axis") };
}

/** The point of the page at a time on the first plot. */
export async function pointAt(page, seconds) {
  const [from, to] = (await shownBy(page)).time;
  const box = await page.locator(".plot-overlay").first().boundingBox();
  return [box.x + ((seconds - from) / (to - from)) * box.width, box.y + box.height / 2];
}

export async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

/** Keeps the texts that each canvas drew in its last picture, for `drawnTexts`, and counts all pictures. */
export const watchCanvases = (page) =>
  page.evaluate(() => {
    const { fillText, clearRect } = CanvasRenderingContext2D.prototype;
    window.pictures = 0;
    CanvasRenderingContext2D.prototype.clearRect = function (...args) {
      window.pictures++;
      this.canvas.texts = [];
      clearRect.apply(this, args);
    };
    CanvasRenderingContext2D.prototype.fillText = function (...args) {
      this.canvas.texts?.push(args[0]);
      fillText.apply(this, args);
    };
  });

export const drawnTexts = (page) =>
  page
    .locator(".plot canvas")
    .first()
    .evaluate((canvas) => canvas.texts ?? []);

export async function legendAction(page, entry, ...labels) {
  await page.getByRole("list", { name: "Legend" }).getByRole("button", { name: entry }).first().click();
  for (const label of labels) await page.getByRole("menu").getByText(label, { exact: true }).click();
}
