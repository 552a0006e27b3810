import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";

const sheet = readFileSync(new URL("../../renderer/styles/theme.css", import.meta.url), "utf8");

// Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
const VISIONS = {
  typical: [1, 0, 0, 0, 1, 0, 0, 0, 1],
  protanopia: [0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998],
  deuteranopia: [0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.01182, 0.04294, 0.968881],
  tritanopia: [1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.3039],
};
const TO_XYZ = [0.4339, 0.3762, 0.1899, 0.2126, 0.7152, 0.0722, 0.0177, 0.1095, 0.8728];

const times = (matrix, vector) => [0, 3, 6].map((row) => vector.reduce((sum, v, i) => sum + v * matrix[row + i], 0));
const linear = (hex) =>
  [1, 3, 5]
    .map((at) => Number.parseInt(hex.slice(at, at + 2), 16) / 255)
    .map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));

function lab(hex, vision) {
  const seen = times(vision, linear(hex)).map((c) => Math.min(Math.max(c, 0), 1));
  const [x, y, z] = times(TO_XYZ, seen).map((t) => (t > 0.008856 ? Math.cbrt(t) : 7.787 * t + 16 / 116));
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

describe.each([
  ["dark", 0],
  ["light", 1],
])("the %s theme", (_, index) => {
  const color = (name) => [...sheet.matchAll(new RegExp(`--${name}: (#\\w{6});`, "g"))][index][1];
  const traces = Array.from({ length: 8 }, (_, i) => `trace-${i}`);
  const modes = ["disabled", "autonomous", "teleop", "test"].map((mode) => `mode-${mode}`);

  it.each(Object.entries(VISIONS))("keeps traces, and robot modes, apart with %s vision", (_, vision) => {
    const distance = (a, b) => Math.hypot(...lab(color(a), vision).map((v, i) => v - lab(color(b), vision)[i]));
    const pairs = [traces, modes].flatMap((names) =>
      names.flatMap((a, i) => names.slice(0, i).map((b) => [a, b, distance(a, b)])),
    );
    expect(pairs.filter(([, , apart]) => apart < 15)).toEqual([]);
  });

  it("gives every trace a contrast of 3 with its plot", () => {
    const luminance = (name) => times(TO_XYZ, linear(color(name)))[1] + 0.05;
    const contrast = (name) => Math.max(luminance(name) / luminance("panel"), luminance("panel") / luminance(name));
    expect(traces.filter((name) => contrast(name) < 3)).toEqual([]);
  });
});
