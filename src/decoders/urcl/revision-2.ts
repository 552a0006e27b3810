// A Spark's status frames up to firmware 24, under the names that AdvantageScope gives them.
import { type Field, flags, float, signed, unsigned } from "../rev/fields.ts";

const FAULTS = [
  "Brownout",
  "OverCurrent",
  "WatchdogReset",
  "MotorTypeFault",
  "SensorFault",
  "Stall",
  "EEPROMFault",
  "CANTXFault",
  "CANRXFault",
  "HasReset",
  "GateDriverFault",
  "OtherFault",
  "SoftLimitForward",
  "SoftLimitReverse",
  "HardLimitForward",
  "HardLimitReverse",
];

const faults = (folder: string, firstBit: number): Field[] =>
  flags(
    firstBit,
    FAULTS.map((name) => `${folder}/${name}`),
  );

const temperature: Field = {
  name: "MotorTemperatureC",
  type: "int64",
  unit: "°C",
  // A motor without a sensor reads 0.
  read: (view, at) => view.getUint8(at + 4) || undefined,
};

const position = float("MotorPositionRotations", 0);

/** A float loses the fraction of a large position, so a Flex sends that again. */
const finePosition: Field = {
  ...position,
  type: "double",
  read(view, at) {
    const coarse = view.getFloat32(at, true);
    const fraction = view.getUint16(at + 4, true) / 65536;
    // The float may have been rounded up to the next whole number.
    return (coarse < 0 ? -1 : 1) * (Math.round(Math.abs(coarse) - fraction) + fraction);
  },
};

/** By their index. */
export function revision2Frames(isFlex: boolean, isFirmware24: boolean): Field[][] {
  const encoder = isFlex ? "ExternalEncoder" : "AlternateEncoder";
  return [
    [
      signed("AppliedOutput", 0, 16, { factor: 1 / 32767 }),
      ...faults("Fault", 16),
      ...faults("StickyFault", 32),
      ...flags(48, ["SensorInvert", "MotorInvert"]),
      ...flags(52, ["IsBrushless", "IsFollower"]),
    ],
    [
      float("MotorVelocityRPM", 0),
      temperature,
      unsigned("BusVoltage", 40, 12, { factor: 1 / 128, unit: "V" }),
      unsigned("MotorCurrentAmps", 52, 12, { factor: 1 / 32, unit: "A" }),
    ],
    isFirmware24 ? [isFlex ? finePosition : position] : [position, float("IAccum", 32)],
    [
      unsigned("AnalogSensor/Voltage", 0, 10, { factor: (isFlex ? 5 / 3.3 : 1) / 256, unit: "V" }),
      signed("AnalogSensor/Velocity", 10, 22, { factor: 1 / 128 }),
      float("AnalogSensor/Position", 32),
    ],
    [float(`${encoder}/VelocityRPM`, 0), float(`${encoder}/PositionRotations`, 32)],
    // These two are the absolute encoder's.
    [float("PositionRotations", 0), unsigned("PositionRotationsNoOffset", 32, 16, { factor: 1 / 65536 })],
    [float("VelocityRPM", 0), unsigned("Frequency", 32, 16)],
    [float("IAccum", 0)],
  ];
}
