export interface Pose {
  x: number;
  y: number;
  /** In radians. */
  heading: number;
}

export interface ModuleState {
  speed: number;
  angle: number;
}

const MODULE_OFFSET = 0.29;
/** Front left, front right, back left, back right. */
const MODULES = [
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
].map(([x, y]) => ({ x: x * MODULE_OFFSET, y: y * MODULE_OFFSET }));

const MAX_ACCELERATION = 6;
const MAX_TURN_RATE = 4;

export const wrap = (radians: number): number => Math.atan2(Math.sin(radians), Math.cos(radians));
export const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

/** A four-module swerve drive, in metres and seconds on the field. */
export class SwerveDrive {
  pose: Pose;
  velocity: Pose = { x: 0, y: 0, heading: 0 };
  /** Along the direction of travel; negative when braking. */
  acceleration = 0;
  readonly targets: ModuleState[] = MODULES.map(() => ({ speed: 0, angle: 0 }));
  readonly modules: ModuleState[] = MODULES.map(() => ({ speed: 0, angle: 0 }));

  constructor(pose: Pose) {
    this.pose = { ...pose };
  }

  get speed(): number {
    return Math.hypot(this.velocity.x, this.velocity.y);
  }

  /** Forwards and leftwards as the robot sees it. */
  get chassisSpeeds(): Pose {
    const { x, y, heading } = this.velocity;
    const [cos, sin] = [Math.cos(this.pose.heading), Math.sin(this.pose.heading)];
    return { x: x * cos + y * sin, y: y * cos - x * sin, heading };
  }

  distanceTo({ x, y }: Pose): number {
    return Math.hypot(x - this.pose.x, y - this.pose.y);
  }

  /** One loop of driving at a goal, either to stop there or to pass through. */
  step(goal: Pose, maxSpeed: number, stops: boolean, seconds: number): void {
    const { pose, velocity } = this;
    const before = this.speed;
    const distance = Math.max(this.distanceTo(goal), 1e-6);
    const speed = stops ? Math.min(maxSpeed, Math.sqrt(MAX_ACCELERATION * distance), 4 * distance) : maxSpeed;
    const changeX = (((goal.x - pose.x) / distance) * speed - velocity.x) * 7 * seconds;
    const changeY = (((goal.y - pose.y) / distance) * speed - velocity.y) * 7 * seconds;
    const grip = Math.min(1, (MAX_ACCELERATION * seconds) / Math.max(Math.hypot(changeX, changeY), 1e-9));
    const turnRate = maxSpeed > 0 ? clamp(2.8 * wrap(goal.heading - pose.heading), MAX_TURN_RATE) : 0;
    velocity.x += changeX * grip;
    velocity.y += changeY * grip;
    velocity.heading += clamp((turnRate - velocity.heading) * 10, 12) * seconds;
    pose.x += velocity.x * seconds;
    pose.y += velocity.y * seconds;
    pose.heading = wrap(pose.heading + velocity.heading * seconds);
    this.acceleration = (this.speed - before) / seconds;
    this.#steerModules(seconds);
  }

  #steerModules(seconds: number): void {
    const chassis = this.chassisSpeeds;
    MODULES.forEach((place, i) => {
      const [target, module] = [this.targets[i], this.modules[i]];
      const x = chassis.x - chassis.heading * place.y;
      const y = chassis.y + chassis.heading * place.x;
      const speed = Math.hypot(x, y);
      const angle = speed > 0.02 ? Math.atan2(y, x) : target.angle;
      // A module never turns more than a quarter: it drives backwards instead.
      const reverses = Math.abs(wrap(angle - module.angle)) > Math.PI / 2;
      target.speed = speed > 0.02 ? (reverses ? -speed : speed) : 0;
      target.angle = reverses ? wrap(angle + Math.PI) : angle;
      module.speed += (target.speed - module.speed) * 14 * seconds;
      module.angle = wrap(module.angle + wrap(target.angle - module.angle) * 20 * seconds);
    });
  }
}
