// The field from above, drawn in metres from its dimensions.
import type { FieldValue } from "../../../src/server/protocol/workbench.ts";
import { canvasColor, canvasColors, canvasFont } from "../../api.ts";
import { looksOf, modulePosition, programFrame } from "./geometry.ts";
import type { FieldState } from "./state.ts";

const MARGIN_PX = 18;
const HUB = { fromWall: 4.626, size: 1.21 };
/** An arrow is a metre long at this speed. */
const ARROW_SPEED = 3;

type Context = CanvasRenderingContext2D;

function placedAt(context: Context, x: number, y: number, turn: number, draw: () => void): void {
  if (!Number.isFinite(x + y)) return;
  context.save();
  context.translate(x, y);
  context.rotate(turn || 0);
  draw();
  context.restore();
}

function arrow(context: Context, length: number, head: number): void {
  const tip = Math.min(head, Math.abs(length)) * Math.sign(length);
  context.stroke(new Path2D(`M0 0H${length - tip}`));
  context.fill(new Path2D(`M${length} 0l${-tip} ${tip * 0.55}v${-tip * 1.1}z`));
}

function line(context: Context, points: Float64Array, stride: number): void {
  context.beginPath();
  for (let i = 0; i < points.length; i += stride) {
    if (i === 0 || Number.isNaN(points[i - stride] + points[i - stride + 1])) context.moveTo(points[i], points[i + 1]);
    else context.lineTo(points[i], points[i + 1]);
  }
  context.stroke();
}

function drawCarpet(context: Context, { length, width, landmarks }: FieldState, pixel: number): void {
  const color = canvasColors.value;
  context.fillStyle = color("carpet");
  context.fillRect(0, 0, length, width);
  context.lineWidth = pixel;
  context.strokeStyle = color("grid");
  const pitch = 10 ** Math.max(Math.ceil(Math.log10(pixel * 8)), 0);
  for (let x = pitch; x < length; x += pitch) context.stroke(new Path2D(`M${x} 0v${width}`));
  for (let y = pitch; y < width; y += pitch) context.stroke(new Path2D(`M0 ${y}h${length}`));
  context.strokeStyle = color("outline");
  context.stroke(new Path2D(`M0 0h${length}v${width}H0zM${length / 2} 0v${width}`));
  for (const [alliance, wall, inwards] of [
    ["blue", 0, 1],
    ["red", length, -1],
  ] as const) {
    context.strokeStyle = context.fillStyle = color(`${alliance}-alliance`);
    context.fillRect(wall, 0, -inwards * 3 * pixel, width);
    if (!landmarks || length < 2 * HUB.fromWall + HUB.size) continue;
    const hub = [wall + inwards * HUB.fromWall - HUB.size / 2, (width - HUB.size) / 2, HUB.size, HUB.size] as const;
    context.globalAlpha = 0.16;
    context.fillRect(...hub);
    context.globalAlpha = 0.6;
    context.strokeRect(...hub);
    context.globalAlpha = 1;
  }
}

function drawRobot(context: Context, size: number, isGhost: boolean, pixel: number): void {
  const body = new Path2D();
  body.roundRect(-size / 2, -size / 2, size, size, size * 0.12);
  context.globalAlpha = isGhost ? 0.1 : 0.3;
  context.fill(body);
  context.globalAlpha = isGhost ? 0.85 : 1;
  context.lineWidth = (isGhost ? 1.2 : 2) * pixel;
  context.setLineDash(isGhost ? [4 * pixel, 3 * pixel] : []);
  context.stroke(body);
  context.fill(new Path2D(`M${size * 0.42} 0L${size * 0.05} ${size * 0.2}v${-size * 0.4}z`));
}

function drawModules(context: Context, states: Float64Array, size: number, pixel: number): void {
  context.lineWidth = 1.8 * pixel;
  for (let i = 0; i < states.length; i += 2) {
    placedAt(context, ...modulePosition(i / 2, states.length / 2, size * 0.38), states[i + 1], () => {
      // The wheel, which shows the angle even at rest.
      context.stroke(new Path2D(`M${-size * 0.09} 0h${size * 0.18}`));
      arrow(context, Math.min(Math.max(states[i] / ARROW_SPEED, -3), 3) * size, 6 * pixel);
    });
  }
}

export function drawField(
  context: Context,
  size: { width: number; height: number },
  state: FieldState,
  values: (FieldValue | undefined)[],
): void {
  const color = canvasColors.value;
  const { length, width, robotSize } = state;
  const fit = (across: number, up: number) =>
    Math.min((size.width - 2 * MARGIN_PX) / across, (size.height - 2 * MARGIN_PX) / up);
  // In a tall panel the field stands up, with the blue wall at the bottom.
  const isUpright = fit(width, length) > fit(length, width) * 1.15;
  const scale = isUpright ? fit(width, length) : fit(length, width);
  if (scale <= 0) return;
  const pixel = 1 / scale;
  const screen = context.getTransform();
  const label = (text: string, x: number, y: number) => {
    const at = screen.inverse().multiply(context.getTransform()).transformPoint({ x, y });
    context.save();
    context.setTransform(screen);
    Object.assign(context, {
      font: canvasFont(10.5),
      fillStyle: color("muted"),
      textAlign: "center",
      textBaseline: "middle",
    });
    context.fillText(text, at.x, at.y);
    context.restore();
  };
  context.translate(size.width / 2, size.height / 2);
  context.scale(scale, -scale);
  if (isUpright) context.rotate(Math.PI / 2);
  context.translate(-length / 2, -width / 2);
  context.lineJoin = context.lineCap = "round";
  drawCarpet(context, state, pixel);
  label("Blue", isUpright ? -11 * pixel : 16 * pixel, isUpright ? width / 2 : width + 9 * pixel);
  label("Red", length + (isUpright ? 11 : -14) * pixel, isUpright ? width / 2 : width + 9 * pixel);

  const frame = programFrame(state);
  context.translate(frame.x, frame.y);
  context.rotate(frame.turn);
  context.strokeStyle = context.fillStyle = color("muted");
  context.lineWidth = 1.2 * pixel;
  for (const turn of [0, Math.PI / 2]) placedAt(context, 0, 0, turn, () => arrow(context, 26 * pixel, 6 * pixel));
  label("x", 26 * pixel, -9 * pixel);
  label("y", -10 * pixel, 26 * pixel);

  const looks = looksOf(state.layers, values);
  const robot = values[looks.indexOf("robot")];
  const order = ["trajectory", "points", "ghost", "robot", "modules"];
  const drawn = looks.flatMap((look, index) => (look ? [{ look, index }] : []));
  for (const { look, index } of drawn.sort((a, b) => order.indexOf(a.look) - order.indexOf(b.look))) {
    const value = values[index] as FieldValue;
    context.strokeStyle = context.fillStyle = canvasColor(state.layers[index].color, color);
    context.lineWidth = 1.8 * pixel;
    if (value.kind === "modules") {
      if (robot?.kind === "poses" && robot.poses.length > 0) {
        placedAt(context, robot.poses[0], robot.poses[1], robot.poses[2], () =>
          drawModules(context, value.states, robotSize, pixel),
        );
        continue;
      }
      // With no pose to stand on, the modules are shown large, in the middle.
      placedAt(
        context,
        ...(frame.x === length / 2 ? ([0, 0] as const) : ([length / 2, width / 2] as const)),
        -frame.turn,
        () => {
          drawModules(context, value.states, width / 3, pixel);
          context.strokeStyle = context.fillStyle = color("outline");
          drawRobot(context, width / 3, true, pixel);
        },
      );
    } else if (look === "trajectory") {
      line(context, value.poses, 3);
    } else {
      context.globalAlpha = 0.6;
      if (look === "robot") line(context, value.trail, 2);
      context.globalAlpha = 1;
      for (let i = 0; i < value.poses.length; i += 3) {
        placedAt(context, value.poses[i], value.poses[i + 1], value.poses[i + 2], () => {
          if (look !== "points") return drawRobot(context, robotSize, look === "ghost", pixel);
          context.beginPath();
          context.arc(0, 0, 4 * pixel, 0, 2 * Math.PI);
          context.fill();
        });
      }
    }
  }
}
