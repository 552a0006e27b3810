// Small logs whose every value a test can work out.
import { encodePayload } from "../../src/formats/wpilog/payloads.ts";
import { WpilogWriter } from "../../src/formats/wpilog/writer.ts";
import { scratchFile } from "../support/scratch.ts";

export const doubles = (...values) => new Uint8Array(Float64Array.from(values).buffer);

/** `write` gets `put(name, type, seconds, value)` and `schema(name, text)`. */
export function logOf(write, name = "test.wpilog") {
  const writer = new WpilogWriter();
  const ids = new Map();
  const put = (channel, type, seconds, value, metadata = "") => {
    const key = `${channel} ${type}`;
    if (!ids.has(key)) ids.set(key, writer.start(channel, type, metadata));
    writer.append(
      ids.get(key),
      Math.round(seconds * 1e6),
      value instanceof Uint8Array ? value : encodePayload(type, value),
    );
  };
  const schema = (struct, text) => put(`/.schema/struct:${struct}`, "structschema", 0, Buffer.from(text));
  write({ put, schema, writer });
  return scratchFile(name, writer.take());
}

/**
 * Enabled for 40 s from `enabledAt`, the first 10 of them autonomous, with 10 s before and after. At 50 Hz, and `t`
 * seconds after the enable: the pose is (2 + t/4, 3, 90°), and module `i` has the speed `gain` × t + i.
 * The battery holds 12 V, except for one sample at t = 5 and a second from t = 20, and once while disabled.
 */
export function matchLog({ enabledAt = 20, prefix = "", gain = 1, name = "match.wpilog" } = {}) {
  return logOf(({ put, schema }) => {
    schema("Translation2d", "double x;double y");
    schema("Rotation2d", "double value");
    schema("Pose2d", "Translation2d translation;Rotation2d rotation");
    schema("SwerveModuleState", "double speed;Rotation2d angle");
    schema("Arm", "enum{stowed=1,raised=2} int8 state;bool ready");
    const at = (channel, type, t, value, metadata) => put(prefix + channel, type, enabledAt + t, value, metadata);
    put("NT:/FMSInfo/EventName", "string", enabledAt - 10, "GALILEO");
    put("NT:/FMSInfo/MatchType", "int64", enabledAt - 10, 2);
    put("NT:/FMSInfo/MatchNumber", "int64", enabledAt - 10, enabledAt + 8);
    for (const [t, enabled, autonomous] of [
      [-10, false, false],
      [0, true, true],
      [10, true, false],
      [40, false, false],
    ]) {
      put("DS:enabled", "boolean", enabledAt + t, enabled);
      put("DS:autonomous", "boolean", enabledAt + t, autonomous);
    }
    for (let tick = -500; tick <= 2500; tick++) {
      const t = tick / 50;
      const volts = tick === 250 ? 6.5 : tick >= 1000 && tick < 1050 ? 6.8 : tick === -250 ? 6 : 12;
      at("/Drive/Pose", "struct:Pose2d", t, doubles(2 + t / 4, 3, Math.PI / 2));
      at(
        "/Drive/Modules",
        "struct:SwerveModuleState[]",
        t,
        doubles(...[0, 1, 2, 3].flatMap((i) => [gain * t + i, 0.5])),
      );
      at("/Power/Battery", "double", t, volts, '{"unit":"volts"}');
    }
    for (const [t, state] of [
      [-10, 1],
      [5, 2],
      [15, 7],
    ])
      at("/Arm/Status", "struct:Arm", t, Uint8Array.of(state, state === 2 ? 1 : 0));
    for (let t = -10; t < 50; t++) {
      at("/Arm/Setpoint", "double", t, 2 * t);
      at("/Arm/Angle", "double", t + 0.5, t);
    }
    at("/Arm/Serial", "int64", -10, 2n ** 63n - 1n);
    put("messages", "string", enabledAt - 9, "Robot program starting");
    put("messages", "string", enabledAt + 5, "Warning at edu.wpi.first: Loop time of 0.02s overrun");
    put(
      "messages",
      "string",
      enabledAt + 20,
      "Error at Arm.java:12: <b>CAN</b> timeout\n\tat frc.robot.Arm.periodic\n",
    );
    put("messages", "string", enabledAt + 30, "heading error: 0.02");
  }, name);
}
