// Models, pictures and workspaces for the tests of the views.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { crc32, deflateSync } from "node:zlib";
import { BoxGeometry } from "three";
import { openPage, serve } from "../support/browser.ts";
import { scratchFolder } from "../support/scratch.ts";

/** `colorAt(x, y)` gives red, green and blue as 0 or 1. */
export function pngOf(width, height, colorAt) {
  const word = (value) => Buffer.from(Uint32Array.of(value).buffer).reverse();
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  const row = (y) => [0, ...Array.from({ length: width }, (_, x) => colorAt(x, y).map((on) => on * 255)).flat()];
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", Buffer.concat([word(width), word(height), Buffer.of(8, 2, 0, 0, 0)])),
    chunk("IDAT", deflateSync(Buffer.from(Array.from({ length: height }, (_, y) => row(y)).flat()))),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

/** A mesh for each of `cubes`: `{at, color, name, isTextured}`. Each is 20 cm across, and has no normals. */
export function glbOf(cubes) {
  const { attributes, index } = new BoxGeometry(0.2, 0.2, 0.2);
  const arrays = [attributes.position.array, attributes.uv.array, index.array];
  const views = [...arrays.map(({ buffer }) => Buffer.from(buffer)), pngOf(1, 1, () => cubes[0].color)];
  const json = {
    asset: { version: "2.0" },
    scenes: [{ nodes: cubes.map((_, i) => i) }],
    nodes: cubes.map(({ at, name }, mesh) => ({ mesh, name, translation: at })),
    meshes: cubes.map((_, material) => ({
      primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, indices: 2, material }],
    })),
    materials: cubes.map(({ color, isTextured }) => ({
      pbrMetallicRoughness: isTextured ? { baseColorTexture: { index: 0 } } : { baseColorFactor: [...color, 1] },
    })),
    textures: [{ source: 0 }],
    images: [{ bufferView: 3, mimeType: "image/png" }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 24, type: "VEC3", min: [-0.1, -0.1, -0.1], max: [0.1, 0.1, 0.1] },
      { bufferView: 1, componentType: 5126, count: 24, type: "VEC2" },
      { bufferView: 2, componentType: 5123, count: 36, type: "SCALAR" },
    ],
    bufferViews: views.map(({ length }, i) => ({
      buffer: 0,
      byteOffset: Buffer.concat(views.slice(0, i)).length,
      byteLength: length,
    })),
    buffers: [{ byteLength: Buffer.concat(views).length }],
  };
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const chunk = (type, data, fill) => {
    const padded = Buffer.concat([data, Buffer.alloc(-data.length & 3, fill)]);
    return Buffer.concat([words(padded.length), Buffer.from(type), padded]);
  };
  const body = Buffer.concat([
    chunk("JSON", Buffer.from(JSON.stringify(json)), 32),
    chunk("BIN\0", Buffer.concat(views), 0),
  ]);
  return Buffer.concat([Buffer.from("glTF"), words(2, 12 + body.length), body]);
}

/** A new folder with these files, by their paths in it. What is neither bytes nor text is saved as JSON. */
export function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isPlain = contents instanceof Uint8Array || typeof contents === "string";
    writeFileSync(join(folder, name), isPlain ? contents : JSON.stringify(contents));
  }
  return folder;
}

/** Opens a log in a workspace of one panel. `script` runs in the page first. The page has `savedWorkspace()`. */
export async function openInPanel(log, type, state, script) {
  const workspace = { version: 1, layout: { tabs: ["one"] }, panels: [{ id: "one", type, state }] };
  const home = folderOf({ "workspace.json": workspace });
  const [{ url }, page] = await Promise.all([serve([log], { home }), openPage("about:blank")]);
  if (script) await page.addInitScript(script);
  await page.goto(url);
  return Object.assign(page, { savedWorkspace: () => readFileSync(join(home, "workspace.json"), "utf8") });
}

export const dropFile = (page, name, bytes) =>
  page.evaluate(
    ([fileName, numbers]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(numbers)], fileName));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [name, [...bytes]],
  );

/** The box, in pixels, round all that has a pure hue such as `[1, 0, 1]`, however it is lit; null without any. */
export const boxOfHue = (canvas, hue) =>
  canvas.evaluate((element, wanted) => {
    const { width, height } = element;
    const context = new OffscreenCanvas(width, height).getContext("2d");
    context.drawImage(element, 0, 0);
    const { data } = context.getImageData(0, 0, width, height);
    const box = { left: width, right: -1, top: height, bottom: -1 };
    for (let i = 0; i < data.length; i += 4) {
      if (data[i + 3] < 120 || !wanted.every((on, c) => (on ? data[i + c] > 70 : data[i + c] < 14))) continue;
      const [x, y] = [(i / 4) % width, Math.floor(i / 4 / width)];
      Object.assign(box, { left: Math.min(box.left, x), right: Math.max(box.right, x + 1), bottom: y + 1 });
      box.top = Math.min(box.top, y);
    }
    return box.right < 0 ? null : box;
  }, hue);
