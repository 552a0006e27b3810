import { clamp, type Pose, SwerveDrive, wrap } from "./swerve-drive.ts";

export const LOOP_SECONDS = 0.02;
export const STATES = ["Idle", "Intaking", "Stowed", "Aiming", "Shooting", "Climbing"] as const;
type State = (typeof STATES)[number];

/** What the user can change while the robot runs. */
export interface Tunables {
  maxSpeed: number;
  targetRpm: number;
  shooterKp: number;
}

const PERIODS = [
  { mode: "disabled", seconds: 0.6 },
  { mode: "autonomous", seconds: 20 },
  { mode: "disabled", seconds: 2 },
  { mode: "teleop", seconds: 140 },
  { mode: "disabled", seconds: 5 },
] as const;

const HUB = { x: 4.626, y: 4.035 };
const FIELD_WIDTH = 8.069;
const TOWER: Pose = { x: 1.5, y: 3.75, heading: Math.PI };
const CLIMB_SECONDS = 9;
const FUEL_CAPACITY = 12;
const RPM_PER_VOLT = 480;
const BROWNOUT_VOLTS = 6.75;

type Waypoint = Pose & { state: State };

/** Out to the middle along one side, a sweep through the fuel, and back along the other to shoot. */
function cycle(count: number): Waypoint[] {
  const reach = 7.7 + 0.5 * Math.sin(count * 2.1);
  const shot = { x: 2.7 + 0.35 * Math.cos(count * 1.7), y: 5.2 + 0.3 * Math.sin(count * 1.3) };
  const route: Waypoint[] = [
    { x: 6, y: 2.2, heading: 0.3, state: "Stowed" },
    { x: reach, y: 2.5, heading: 1.2, state: "Intaking" },
    { x: reach + 0.2, y: 5.3, heading: 1.9, state: "Intaking" },
    { x: 5.9, y: 5.8, heading: 0.4, state: "Stowed" },
    { x: 3.9, y: 5.7, heading: -0.5, state: "Stowed" },
    { ...shot, heading: Math.atan2(HUB.y - shot.y, HUB.x - shot.x), state: "Aiming" },
  ];
  if (count % 2 === 0) return route;
  return route.map((point) => ({ ...point, y: FIELD_WIDTH - point.y, heading: -point.heading }));
}

/** A robot that plays one match after another, a loop at a time, the same way each time it is started. */
export class MatchPlay {
  readonly drive = new SwerveDrive({ x: 3.5, y: 2.3, heading: 0 });
  route = cycle(0);
  state: State = "Idle";
  matchNumber = 1;
  fuel = 0;
  scored = 0;
  shooter = { rpm: 0, setpoint: 0, volts: 0, amps: 0 };
  power = { volts: 12.7, amps: 2, driveAmps: 0, intakeAmps: 0 };
  loopMs = 6;
  /** What the robot printed in this loop. */
  console: string[] = [];
  #period = 0;
  #periodSeconds = 0;
  #seconds = 0;
  #cycles = 0;
  #fuelTimer = 0;
  #usedAmpSeconds = 0;
  #seed = 2026;

  get mode(): (typeof PERIODS)[number]["mode"] {
    return PERIODS[this.#period].mode;
  }

  get secondsLeft(): number {
    return this.mode === "disabled" ? 0 : Math.ceil(PERIODS[this.#period].seconds - this.#periodSeconds);
  }

  get goal(): Pose {
    return this.state === "Climbing" ? TOWER : this.route[0];
  }

  get isAtSpeed(): boolean {
    return this.shooter.setpoint > 0 && Math.abs(this.shooter.rpm - this.shooter.setpoint) < 120;
  }

  get isAligned(): boolean {
    const { drive, goal } = this;
    return drive.distanceTo(goal) < 0.12 && Math.abs(wrap(goal.heading - drive.pose.heading)) < 0.06;
  }

  get isBrownedOut(): boolean {
    return this.power.volts < BROWNOUT_VOLTS;
  }

  /** Roughly bell-shaped, within ±size. */
  noise(size: number): number {
    const uniform = (): number => {
      this.#seed = (this.#seed * 48271) % 0x7fffffff;
      return this.#seed / 0x7fffffff;
    };
    return (uniform() + uniform() - 1) * size;
  }

  step(tunables: Tunables): void {
    this.console = [];
    this.#seconds += LOOP_SECONDS;
    this.#advanceMatch();
    this.#decide();
    // Now and then the robot runs into another, and its drive motors stall.
    const sinceHit = (this.#seconds + 40.4) % 47;
    const push = this.mode !== "disabled" && sinceHit < 0.7 ? Math.sin((sinceHit / 0.7) * Math.PI) : 0;
    const limit = this.mode === "disabled" ? 0 : tunables.maxSpeed * (this.state === "Intaking" ? 0.6 : 1);
    const stops = this.route.length === 1 || this.state === "Climbing";
    this.drive.step(this.goal, Math.max(0, Math.min(limit, 5.5)) * (1 - 0.8 * push), stops, LOOP_SECONDS);
    this.#spinShooter(tunables);
    this.#drawPower(push);
    this.#timeLoop();
  }

  #advanceMatch(): void {
    this.#periodSeconds += LOOP_SECONDS;
    if (this.#periodSeconds < PERIODS[this.#period].seconds) return;
    this.#periodSeconds = 0;
    this.#period = (this.#period + 1) % PERIODS.length;
    if (this.#period > 0) {
      this.console.push(this.mode === "disabled" ? "Robot disabled" : `Starting ${this.mode}`);
      return;
    }
    this.matchNumber++;
    this.scored = this.#usedAmpSeconds = 0;
  }

  #decide(): void {
    if (this.mode === "disabled") {
      this.state = "Idle";
      return;
    }
    const isHome = this.drive.pose.x < HUB.x - 1;
    if (this.mode === "teleop" && this.secondsLeft <= CLIMB_SECONDS && isHome && this.fuel === 0) {
      this.state = "Climbing";
      return;
    }
    if (this.route.length > 1 && this.drive.distanceTo(this.route[0]) < 0.7) this.route = this.route.slice(1);
    if (this.state !== "Shooting") this.state = this.route[0].state;
    if (this.state === "Aiming" && this.isAligned && (this.isAtSpeed || this.drive.speed < 0.01)) {
      this.state = "Shooting";
    }
    this.#fuelTimer += LOOP_SECONDS;
    if (this.#fuelTimer < 0.2) return;
    this.#fuelTimer = 0;
    if (this.state === "Intaking" && this.noise(1) > -0.3) this.fuel = Math.min(FUEL_CAPACITY, this.fuel + 1);
    if (this.state === "Shooting") this.#shoot();
  }

  #shoot(): void {
    if (this.fuel > 0) {
      this.fuel--;
      this.scored++;
      this.shooter.rpm *= 0.92 + this.noise(0.015);
      return;
    }
    this.console.push(`Cycle ${++this.#cycles} done, ${this.scored} fuel scored`);
    const next = cycle(this.#cycles);
    this.route = [{ ...next[0], x: 3.9 }, ...next];
    this.state = "Stowed";
  }

  #spinShooter({ targetRpm, shooterKp }: Tunables): void {
    const { shooter, state } = this;
    const isComingHome = state === "Stowed" && this.fuel > 0 && this.route.length <= 2;
    const idleRpm = state === "Idle" || state === "Climbing" ? 0 : 1200;
    shooter.setpoint = state === "Aiming" || state === "Shooting" || isComingHome ? targetRpm : idleRpm;
    const wanted = shooter.setpoint / RPM_PER_VOLT + shooterKp * (shooter.setpoint - shooter.rpm);
    shooter.volts = Math.max(0, clamp(wanted, this.power.volts)) || 0;
    const drivingVolts = shooter.volts - shooter.rpm / RPM_PER_VOLT;
    shooter.rpm += drivingVolts * RPM_PER_VOLT * (drivingVolts > 0 ? 2.2 : 0.9) * LOOP_SECONDS;
    shooter.amps = Math.min(70, Math.max(0, drivingVolts * 14)) + shooter.rpm / 900;
  }

  #drawPower(push: number): void {
    const { power, drive } = this;
    const wasBrownedOut = this.isBrownedOut;
    const driveAmps = 7 * drive.speed + 16 * Math.max(0, drive.acceleration) + 4 * Math.abs(drive.velocity.heading);
    power.driveAmps += (driveAmps + 310 * push - power.driveAmps) * 0.25;
    power.intakeAmps += ((this.state === "Intaking" ? 18 + this.noise(14) : 0) - power.intakeAmps) * 0.3;
    const climbAmps = this.state === "Climbing" && this.isAligned ? 55 : 0;
    power.amps = 2.5 + power.driveAmps + power.intakeAmps + this.shooter.amps + climbAmps + this.noise(0.8);
    this.#usedAmpSeconds += power.amps * LOOP_SECONDS;
    power.volts = 12.75 - this.#usedAmpSeconds / 22_000 - power.amps * 0.0195 + this.noise(0.03);
    if (this.isBrownedOut && !wasBrownedOut) this.console.push("Warning: input voltage brownout");
  }

  #timeLoop(): void {
    const overruns = Math.round(this.#seconds / LOOP_SECONDS) % 1550 === 205;
    this.loopMs = overruns ? 41 + this.noise(8) : (this.mode === "disabled" ? 4.5 : 8.5) + this.noise(2.2);
    if (overruns) this.console.push("Warning: Loop time of 0.02s overrun");
  }
}
