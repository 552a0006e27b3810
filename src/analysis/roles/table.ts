// Every role, and how each logger names what plays it. The ways of one role go from the most trusted to the least.
import type { Signal } from "../../recording/signal.ts";
import type { Part } from "./parts.ts";
import { mayBeBattery, mayBeCurrent, mustBeBattery } from "./readings.ts";

export interface Way {
  matches(part: Part, has: (path: string) => boolean): boolean;
  /** Asked of each match's values. */
  fits?(signal: Signal): boolean;
  /** The signal is a word of bits, and this one is the flag. */
  mask?: number;
  /** So many match that only the busiest are tried, and only when no better way has found anything of the robot's. */
  isGuess?: boolean;
}

const isNumber = ({ kind }: Part): boolean => kind === "number" || kind === "integer";
const isFlag = (part: Part): boolean => part.kind === "boolean" || isNumber(part);
const isText = ({ kind }: Part): boolean => kind === "text";

const named = (pattern: RegExp, is: (part: Part) => boolean = isNumber, unless?: RegExp): Way => ({
  matches: (part) => is(part) && pattern.test(part.path) && !unless?.test(part.path),
});
const flag = (pattern: RegExp): Way => named(pattern, isFlag);
const bit = (pattern: RegExp, mask: number): Way => ({ ...named(pattern), mask });
const fitting = (fits: Way["fits"], ...ways: Way[]): Way[] => ways.map((way) => ({ fits, ...way }));

/** A power hub that the program put on the dashboard has any name, but always this member. */
const ofHub = (member: RegExp): Way => ({
  matches: (part, has) =>
    isNumber(part) &&
    member.test(part.path) &&
    ["TotalCurrent", "totalCurrent", "getTotalCurrent"].some((name) => has(part.path.replace(member, `/${name}`))),
});

/** What a Driver Station wrote, the old one or the new. */
export const isOfStation = (path: string): boolean => /(^|\/)(DSLog\/|DSEvents$|Dscomm\/)/.test(path);

const FMS_WORD = /(^|\/)FMSInfo\/FMSControlData$/;
const STATION_WORD = /\/Dscomm\/Control\/(Robot\/)?ControlData\/ControlWord$/;
const HUB = "(^|[/:])(Power ?Dist(ribution)?|PD[HP])[^/]*";
const NOT_A_READING =
  /limit|setpoint|target|goal|desired|max|min(?!g)|thresh|config|offset|default|fault|tun(ing|able)|preferences|\/\./i;
const NOT_VOLTS = new RegExp(
  `${NOT_A_READING.source}|(current|amps|percent|temp|charge|power|energy|resist|laptop|count|number|id$)[^/]*$|DriverStation/Ds|brownout`,
  "i",
);
const NOT_SUPPLY = new RegExp(`${NOT_VOLTS.source}|applied|output|motor|rail|analog|sysid|feed ?forward|comp`, "i");
const NOT_A_MOTOR = new RegExp(`${NOT_A_READING.source}|${HUB}|SystemStats|DSLog|total|batt|rail|filter`, "i");
const DEVICE_SUPPLY =
  /(^|\/)(Phoenix6\/[^/]+\/SupplyVoltage|REV\/Spark[^/]*\/VOLTAGE|URCL\/[^/]+\/(Input|Bus)Voltage)$/;

const isPose = ({ type }: Part): boolean => /(^|[:.]|Protobuf)Pose[23]d$/.test(type);
const NOT_THE_ROBOT =
  /target|goal|setpoint|desired|vision|camera|limelight|photon|tag|traj|path|module|mech|component|sim|start|piece|note|coral|algae|shoot|turret|arm/i;
/** `Field2d` keeps its robot as a list: of three numbers up to 2026, and of one pose since. */
const isFieldObject = ({ type }: Part): boolean => type === "double[]" || type === "struct:Pose2d[]";

export const ROLES = {
  battery: [
    ...fitting(
      mayBeBattery,
      named(/(^|\/)DSLog\/BatteryVoltage$|\/Dscomm\/Status\/(Power\/)?Battery$/),
      named(/(^|\/)SystemStats\/BatteryVoltage$/),
      named(/(^|[/:])(robot|rio|get)?[ _]?batt(ery)?([ _/]?(volts?|voltage|v))?( \(V\))?$/i),
      named(new RegExp(`${HUB}/(get|input)?voltage$`, "i")),
      ofHub(/\/(get)?voltage$/i),
      named(/(batt|v_?bat)[^/]*$|batt[^/]*\/[^/]*volt[^/]*$/i, isNumber, NOT_VOLTS),
      named(DEVICE_SUPPLY),
    ),
    {
      matches: (part) =>
        isNumber(part) &&
        (/(volt[^/]*|v_?(in|bus))$/i.test(part.path) || /^(v|volts?)$/i.test(part.unit ?? "")) &&
        !NOT_SUPPLY.test(part.path),
      fits: mustBeBattery,
      isGuess: true,
    },
  ],
  totalCurrent: fitting(
    mayBeCurrent,
    named(new RegExp(`${HUB}/(get)?total[ _]?current`, "i")),
    named(/total[ _]?(current|amps)[^/]*$/i, isNumber, NOT_A_READING),
  ),
  /** In the order of their numbers, with which each path ends. */
  powerChannel: [
    named(/(^|\/)DSLog\/PowerDistributionCurrents\/\d+$/),
    named(new RegExp(`${HUB}/((get)?(all|channel)?currents?/|chan(nel)? ?)\\d+$`, "i")),
    ofHub(/\/((get)?(all|channel)?currents?\/|chan(nel)? ?)\d+$/i),
  ],
  motorCurrent: [
    named(/supply[ _]?(current|amps)[^/]*(\/\d+)?$/i, isNumber, NOT_A_MOTOR),
    named(/(current([ _]?(amps|output|draw))?|amps)( \(A\))?(\/\d+)?$/i, isNumber, NOT_A_MOTOR),
    {
      matches: (part) =>
        isNumber(part) && /^(a|amps?|amperes?)$/i.test(part.unit ?? "") && !NOT_A_MOTOR.test(part.path),
    },
  ],
  pose: [
    named(
      /(Odometry\/Robot|DriveState\/Pose|(robot|estimated|fused)[ _]?(pose|position))(2d)?$/i,
      isPose,
      NOT_THE_ROBOT,
    ),
    named(/(drive|swerve|chassis|odometry|robot)[^/]*\/(get)?pose(2d)?$/i, isPose, NOT_THE_ROBOT),
    named(/\/Robot$/, isFieldObject, /sim/i),
    named(/./, isPose, NOT_THE_ROBOT),
    named(/\/botpose(_orb)?_wpiblue$/, isFieldObject),
    named(/./, isPose),
  ],
  /** In milliseconds. */
  loopTime: [
    named(/(^|\/)LoggedRobot\/FullCycleMS$/),
    named(
      /(^|[/:])(robot|main)?[ _]?loop[ _]?(time|duration)[ _]?(ms|\(ms\))$/i,
      isNumber,
      /drive|swerve|odom|vision/i,
    ),
  ],
  brownout: [
    flag(/(^|\/)DSLog\/Status\/Brownout$/),
    bit(/\/Dscomm\/Status\/(Robot\/)?StatusWord$/, 1 << 4),
    flag(/(^|[/:])((is)?[ _]?browned[ _]?out|SystemStats\/Faults\/Brownout)$/i),
  ],
  /** The robot and the Driver Station hear each other. */
  contact: [
    flag(/(^|\/)DSLog\/Contact$|\/Dscomm\/Status\/(Connection\/)?HasTcpConn$/),
    flag(/(^|\/)DriverStation\/DSAttached$|[/:]controlWord\/dsAttached$/i),
    bit(FMS_WORD, 1 << 5),
  ],
  fieldAttached: [
    flag(/(^|\/)DriverStation\/FMSAttached$|[/:]controlWord\/fmsAttached$/i),
    bit(FMS_WORD, 1 << 4),
    bit(STATION_WORD, 1 << 4),
  ],
  emergencyStop: [
    flag(/^DS:estop$|(^|\/)DriverStation\/EmergencyStop$|[/:]controlWord\/eStop$/i),
    bit(FMS_WORD, 1 << 3),
    bit(STATION_WORD, 1 << 3),
  ],
  /** One of these is up for as long as the program answers the Driver Station. */
  programAnswers: [flag(/(^|\/)DSLog\/Status\/Robot(Disabled|Auto|Teleop)$|\/Dscomm\/Status\/(Robot\/)?HasUserCode$/)],
  /** The controller hears its radio. */
  radio: [flag(/(^|\/)RadioStatus\/Connected$/)],
  /** All that the program printed. */
  console: [
    named(/^(NT:\/?)?console$|(^|\/)RealOutputs\/Console$|(^|\/)DSEvents$/i, isText),
    named(/\/Dscomm\/Console\/(ConsoleLine(\/ConsoleLine)?|(Error|ProgramCrash)Info\/(\w+\/)?Details)$/, isText),
  ],
  /** Only what the program chose to log. */
  messages: [named(/^(NT:\/?)?messages$/i, isText)],
  /** Lists of the texts of active alerts. */
  alerts: [named(/(^|\/)(errors|warnings)$/, ({ type }) => type === "string[]")],
  /** One for each alert that the new Driver Station knows, with its `text` beside it. */
  stationAlert: [flag(/\/Dscomm\/Alerts\/.*\/active$/)],
  canUtilization: [named(/CAN[^/]*[ _/]?(percent)?(bus)?[ _]?Utili[sz]ation( \(%\)|s\/\d+)?$/i)],
  canErrorCount: [
    named(
      /CAN[^/]*\/(ReceiveErrorCount|TransmitErrorCount|(Bus)?OffCount|TxFullCount|[RT]X\/Errors)$|FaultCounts\/CANBus(Down|Unavail)$/i,
    ),
  ],
  deviceFault: [
    flag(
      /(^|\/)Phoenix6\/[^/]+\/Fault_(Hardware|Undervoltage|BootDuringEnable|BridgeBrownout|DeviceTemp|ProcTemp|BadMagnet)$/,
    ),
    named(
      /(^|\/)(REV|URCL)\/[^/]+\/(Fault\/[^/]+|Warning\/(Brownout|Has_?Reset|Sensor|Stall)[^/]*)$/i,
      isFlag,
      /sticky|limit/i,
    ),
  ],
  /** A device's own supply, which it reports for as long as it answers. */
  deviceSupply: [named(DEVICE_SUPPLY)],
  /** It changes for as long as a coprocessor runs. Some releases of PhotonVision never raise their own count. */
  heartbeat: [named(/(heart[ _]?beat|\/hb|photonvision\/[^/]+\/latencyMillis)$/i, isFlag, /(^|\/)(REV|URCL)\//)],
  /** The program's own word on whether a device answers. */
  deviceConnected: [
    named(
      /(?<!dis|not[ _]?)connected$/i,
      ({ kind }) => kind === "boolean",
      /NTConnection|NTClients|RadioStatus|DriverStation|Dscomm|joystick|gamepad|controller ?\d*[ _/]?(is)?connected|dashboard ?connected|(^|[/:_ ]|is)(ds|fms)[ _]?connected/i,
    ),
  ],
  sysIdState: [named(/sysid-test-state|SysId[ _]?\w*State$/i, isText)],
} satisfies Record<string, Way[]>;

export type Role = keyof typeof ROLES;
