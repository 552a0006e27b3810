import type { Properties, Value } from "../networktables/protocol.ts";
import { coprocessorSchemas, coprocessorTopics } from "./coprocessor-channels.ts";
import { DemoViews } from "./demo-views.ts";
import { type MatchPlay, STATES, type Tunables } from "./match-play.ts";
import type { NetworkTablesServer } from "./networktables-server.ts";
import type { ServerTopic } from "./server-peer.ts";
import type { ModuleState, Pose } from "./swerve-drive.ts";

const STRUCTS = {
  Translation2d: "double x;double y",
  Translation3d: "double x;double y;double z",
  Rotation2d: "double value",
  Pose2d: "Translation2d translation;Rotation2d rotation",
  ChassisSpeeds: "double vx;double vy;double omega",
  SwerveModuleState: "double speed;Rotation2d angle",
  SuperstructureStatus: [
    `enum {${STATES.map((state, value) => `${state}=${value}`).join(",")}} uint8 state`,
    "bool intakeDown:1;bool atSpeed:1;bool aligned:1;uint8 fuel:5;uint16 scored",
  ].join(";"),
};

const structSchemas = Object.entries(STRUCTS).map(([name, text]) => ({
  name: `/.schema/struct:${name}`,
  type: "structschema",
  payload: Buffer.from(text),
}));

const CONTROL_DATA = { disabled: 32, autonomous: 32 | 2 | 1, teleop: 32 | 1 };
const VISION_LATENCY_US = 35_000;

function packDoubles(values: number[]): Uint8Array {
  const bytes = Buffer.alloc(values.length * 8);
  for (const [i, value] of values.entries()) bytes.writeDoubleLE(value, i * 8);
  return bytes;
}

const packPoses = (...poses: Pose[]): Uint8Array => packDoubles(poses.flatMap(({ x, y, heading }) => [x, y, heading]));
const packModules = (modules: ModuleState[]): Uint8Array =>
  packDoubles(modules.flatMap(({ speed, angle }) => [speed, angle]));

function packStatus({ state, isAtSpeed, isAligned, fuel, scored }: MatchPlay): Uint8Array {
  const flags = Number(state === "Intaking") | (Number(isAtSpeed) << 1) | (Number(isAligned) << 2) | (fuel << 3);
  return Uint8Array.of(STATES.indexOf(state), flags, scored, scored >> 8);
}

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

const isSame = (a: Value | undefined, b: Value): boolean =>
  a instanceof Uint8Array && b instanceof Uint8Array ? Buffer.compare(a, b) === 0 : String(a) === String(b);

/** What the demo robot publishes. Like a real one, it sends a value only when it changes. */
export class DemoTopics {
  readonly #server: NetworkTablesServer;
  readonly #topics = new Map<string, ServerTopic>();
  readonly #views = new DemoViews();
  #timeUs: number;

  constructor(server: NetworkTablesServer) {
    this.#server = server;
    this.#timeUs = server.nowUs();
    for (const { name, type, payload } of [...structSchemas, ...coprocessorSchemas]) {
      server.set(server.publish(name, type, { retained: true }), payload, 0);
    }
    this.#put("/FMSInfo/EventName", "string", "Demo");
    this.#put("/FMSInfo/MatchType", "int", 1);
    this.#put("/FMSInfo/IsRedAlliance", "boolean", false);
    this.#put("/FMSInfo/StationNumber", "int", 2);
    this.#put("/Console", "string", "Robot program starting");
    this.#put("/Tuning/Drive/MaxSpeed", "double", 4.2, { unit: "m/s" });
    this.#put("/Tuning/Shooter/TargetRPM", "double", 3800, { unit: "rpm" });
    this.#put("/Tuning/Shooter/kP", "double", 0.012);
    this.#put("/Tuning/Vision/Enabled", "boolean", true);
    this.#put("/Tuning/DriverNote", "string", "Unlock tuning and edit me");
  }

  get tunables(): Tunables {
    const number = (name: string): number => {
      const value = Number(this.#held(`/Tuning/${name}`));
      return Number.isFinite(value) ? value : 0;
    };
    return {
      maxSpeed: number("Drive/MaxSpeed"),
      targetRpm: number("Shooter/TargetRPM"),
      shooterKp: number("Shooter/kP"),
    };
  }

  #put(name: string, type: string, value: Value, properties?: Properties): void {
    const topic = this.#topic(name, type, properties);
    if (!isSame(topic.cached?.value, value)) this.#server.set(topic, value, this.#timeUs);
  }

  /** One loop's values, all with one timestamp. */
  publish(play: MatchPlay, loop: number, timeUs: number): void {
    this.#timeUs = timeUs;
    this.#put("/FMSInfo/FMSControlData", "int", CONTROL_DATA[play.mode]);
    this.#put("/FMSInfo/MatchNumber", "int", play.matchNumber);
    this.#put("/Robot/MatchTime", "double", play.secondsLeft, { unit: "s" });
    this.#put("/Robot/LoopTimeMs", "double", rounded(play.loopMs, 2), { unit: "ms" });
    if (loop % 10 === 0) this.#put("/Robot/CANUtilization", "float", rounded(0.52 + play.noise(0.06), 3));
    for (const line of play.console) this.#server.set(this.#topic("/Console", "string"), line, timeUs);
    this.#put("/Superstructure/Status", "struct:SuperstructureStatus", packStatus(play));
    this.#publishDrive(play);
    this.#publishShooterAndPower(play);
    if (loop % 4 === 0) this.#publishVision(play);
    if (loop % 2 !== 0) return;
    for (const sample of this.#views.samples(play)) this.#put(...sample);
    this.#put("/Field/Fuel", "struct:Translation3d[]", packDoubles(this.#views.fuel(play, timeUs / 1e6)));
    for (const { name, type, payloadAt } of coprocessorTopics) this.#put(name, type, payloadAt(timeUs / 1e6, loop / 2));
  }

  #publishDrive(play: MatchPlay): void {
    const { drive } = play;
    const measure = ({ speed, angle }: ModuleState): ModuleState => ({
      speed: rounded(speed * (1 + play.noise(0.025)), 3),
      angle: rounded(angle, 4),
    });
    this.#put("/Drive/Pose", "struct:Pose2d", packPoses(drive.pose));
    this.#put("/Drive/TargetPose", "struct:Pose2d", packPoses(play.goal));
    this.#put("/Drive/Trajectory", "struct:Pose2d[]", packPoses(...play.route));
    this.#put("/Drive/Speeds", "struct:ChassisSpeeds", packPoses(drive.chassisSpeeds));
    this.#put("/Drive/ModuleStates", "struct:SwerveModuleState[]", packModules(drive.modules.map(measure)));
    this.#put("/Drive/ModuleTargets", "struct:SwerveModuleState[]", packModules(drive.targets));
  }

  #publishShooterAndPower(play: MatchPlay): void {
    const { shooter, power } = play;
    const measuredRpm = rounded(shooter.rpm * (1 + play.noise(0.004)), 1);
    const moduleAmps = [1.06, 0.97, 1.01, 0.96].map((share) => (share * power.driveAmps) / 4);
    const channels = [...moduleAmps, shooter.amps, power.intakeAmps].map((amps) => Math.round(amps * 8) / 8);
    this.#put("/Shooter/SetpointRPM", "double", shooter.setpoint, { unit: "rpm" });
    this.#put("/Shooter/VelocityRPM", "double", measuredRpm, { unit: "rpm" });
    this.#put("/Shooter/AppliedVolts", "double", rounded(shooter.volts, 2), { unit: "V" });
    this.#put("/Power/BatteryVoltage", "double", rounded(power.volts, 2), { unit: "V" });
    this.#put("/Power/TotalCurrent", "double", rounded(power.amps, 1), { unit: "A" });
    this.#put("/Power/ChannelCurrents", "double[]", channels, { unit: "A" });
    this.#put("/Power/BrownedOut", "boolean", play.isBrownedOut);
  }

  #publishVision(play: MatchPlay): void {
    const { x, y, heading } = play.drive.pose;
    const seesTags = this.#held("/Tuning/Vision/Enabled") === true && Math.abs(heading) < 1.3;
    this.#put("/Vision/VisibleTags", "int[]", seesTags ? (x < 4 ? [25, 26] : [4]) : []);
    if (!seesTags) return;
    const seen = { x: x + play.noise(0.08), y: y + play.noise(0.08), heading: heading + play.noise(0.03) };
    this.#server.set(this.#topic("/Vision/Pose", "struct:Pose2d"), packPoses(seen), this.#timeUs - VISION_LATENCY_US);
  }

  #topic(name: string, type: string, properties?: Properties): ServerTopic {
    const topic = this.#topics.get(name) ?? this.#server.publish(name, type, properties);
    this.#topics.set(name, topic);
    return topic;
  }

  #held(name: string): Value | undefined {
    return this.#topics.get(name)?.cached?.value;
  }
}
