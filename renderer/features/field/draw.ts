// The field from above, drawn in metres from its dimensions.
import {
  arrowLength,
  canvasColor,
  canvasColors,
  canvasFont,
  fromFrame,
  type Look,
  type ModuleState,
  modulePosition,
  type Pose,
  type Scene,
  type SceneItem,
  type Stage,
} from "../../api.ts";
import type { Picture } from "./picture.tsx";

const MARGIN_PX = 18;
/** From the bottom up. What is not listed has no picture from above. */
const ORDER: (Look | undefined)[] = ["trajectory", "points", "tags", "vision", "ghost", "robot", "axes", "modules"];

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

function line(context: Context, points: Pose[]): void {
  context.beginPath();
  for (const { x, y } of points) context.lineTo(x, y);
  context.stroke();
}

function drawAxes(context: Context, length: number, pixel: number): void {
  for (const turn of [0, Math.PI / 2]) placedAt(context, 0, 0, turn, () => arrow(context, length, 6 * pixel));
}

function drawCarpet(context: Context, { length, width, hubs }: Stage, pixel: number): void {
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
    const own = hubs.find((each) => each.alliance === alliance);
    if (!own) continue;
    const hub = [own.x - own.size / 2, own.y - own.size / 2, own.size, own.size] as const;
    context.globalAlpha = 0.16;
    context.fillRect(...hub);
    context.globalAlpha = 0.6;
    context.strokeRect(...hub);
    context.globalAlpha = 1;
  }
}

function drawPicture(context: Context, { length, width }: Stage, { image, crop, redOnLeft }: Picture): void {
  placedAt(context, length / 2, width / 2, redOnLeft ? Math.PI : 0, () => {
    context.scale(1, -1);
    context.imageSmoothingQuality = "high";
    context.drawImage(image, ...crop, -length / 2, -width / 2, length, width);
  });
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

function drawModules(context: Context, states: ModuleState[], size: number, pixel: number): void {
  context.lineWidth = 1.8 * pixel;
  for (const [i, { speed, angle }] of states.entries()) {
    placedAt(context, ...modulePosition(i, states.length, size * 0.38), angle, () => {
      // The wheel, which shows the angle even at rest.
      context.stroke(new Path2D(`M${-size * 0.09} 0h${size * 0.18}`));
      arrow(context, arrowLength(speed) * size, 6 * pixel);
    });
  }
}

function drawItem(context: Context, item: SceneItem, stage: Stage, robotSize: number, pixel: number): void {
  const { look, shape, poses } = item;
  const carrier = item.carrier?.poses[0];
  const at = ({ x, y, heading }: Pose, draw: () => void) => placedAt(context, x, y, heading, draw);
  if (shape?.kind === "modules") {
    if (carrier) at(carrier, () => drawModules(context, shape.states, robotSize, pixel));
    else {
      // With no pose to stand on, the modules are shown large, in the middle.
      placedAt(context, stage.length / 2, stage.width / 2, 0, () => {
        drawModules(context, shape.states, stage.width / 3, pixel);
        context.strokeStyle = context.fillStyle = canvasColors.value("outline");
        drawRobot(context, stage.width / 3, true, pixel);
      });
    }
  } else if (look === "trajectory") line(context, poses);
  else if (look === "points" || look === "vision") {
    const radius = Math.max(0.075, (poses.length > 50 ? 2 : 4) * pixel);
    context.beginPath();
    for (const { x, y } of poses) {
      context.moveTo(x + radius, y);
      context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    context.fill();
    if (look === "vision" && carrier) for (const pose of poses) line(context, [carrier, pose]);
  } else {
    context.globalAlpha = 0.6;
    for (const stretch of item.trail) line(context, stretch);
    context.globalAlpha = 1;
    for (const pose of poses) {
      at(pose, () => {
        if (look === "tags") context.stroke(new Path2D(`M0 ${-5 * pixel}v${10 * pixel}M0 0h${4 * pixel}`));
        else if (look === "axes") drawAxes(context, 20 * pixel, pixel);
        else drawRobot(context, robotSize, look === "ghost", pixel);
      });
    }
  }
}

export function drawField(
  context: Context,
  size: { width: number; height: number },
  { stage, items }: Scene,
  robotSize: number,
  picture?: Picture,
): void {
  const color = canvasColors.value;
  const { length, width } = stage;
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
  drawCarpet(context, stage, pixel);
  if (picture) drawPicture(context, stage, picture);
  label("Blue", isUpright ? -11 * pixel : 16 * pixel, isUpright ? width / 2 : width + 9 * pixel);
  if (!isUpright && stage.hubs.length > 0 && !picture) label("2026 field", length / 2, width + 9 * pixel);
  label("Red", length + (isUpright ? 11 : -14) * pixel, isUpright ? width / 2 : width + 9 * pixel);

  const origin = fromFrame({ x: 0, y: 0, z: 0, heading: 0 }, stage.origin, stage);
  placedAt(context, origin.x, origin.y, origin.heading, () => {
    context.strokeStyle = context.fillStyle = color("muted");
    context.lineWidth = 1.2 * pixel;
    drawAxes(context, 26 * pixel, pixel);
    label("x", 26 * pixel, -9 * pixel);
    label("y", -10 * pixel, 26 * pixel);
  });

  const drawn = items.filter(({ look, layer }) => ORDER.includes(look) && !layer.hidden);
  for (const item of drawn.sort((a, b) => ORDER.indexOf(a.look) - ORDER.indexOf(b.look))) {
    context.strokeStyle = context.fillStyle = canvasColor(item.layer.color, color);
    context.lineWidth = 1.8 * pixel;
    drawItem(context, item, stage, robotSize, pixel);
  }
}
