// What the demo robot's coprocessors publish: a channel in each format that Pitscope decodes.
// No payload depends on an earlier one, so a client can join at any time.
import { encode as encodeMessagePack } from "@msgpack/msgpack";
import { utf8 } from "./encoders/byte-writer.ts";
import { mysqlEncoder } from "./encoders/mysql.ts";
import { PHOTON_RESULT_TYPE, photonResult } from "./encoders/photon.ts";
import { descriptorOfDoubles, messageOfDoubles } from "./encoders/protobuf.ts";
import { type PvaShape, pvaValue } from "./encoders/pva.ts";
import { spinelValueIs } from "./encoders/spinel.ts";
import { zcmEncoder } from "./encoders/zcm.ts";

export interface CoprocessorTopic {
  name: string;
  type: string;
  /** `tick` counts this topic's payloads. */
  payloadAt(seconds: number, tick: number): Uint8Array;
}

const LIDAR_SCHEMA = `package demo;
struct lidar_t
{
    int16_t:12 centivolts;
    int8_t:-4  trim;
    byte:1     spinning;
    float      nearest;
    int8_t     n;
    int16_t    millimetres[n];
}
`;

const IMU_SCHEMA = `package demo;
struct imu_t
{
    int64_t utime;
    double  gyro[3];
    float   celsius;
}
`;

const INTAKE_SCHEMA = `message Intake {
  enum{IDLE=0,INTAKING=1,HOLDING=2} state;
  double amps;
  uint pieces;
  vector<int> beamBreaks;
}
`;

const PRESSURE: PvaShape = {
  id: "epics:nt/NTScalar:1.0",
  structure: {
    value: "double",
    alarm: { id: "alarm_t", structure: { severity: "int", status: "int", message: "string" } },
  },
};

const lidar = zcmEncoder("zcm", LIDAR_SCHEMA, "demo.lidar_t");
const imu = zcmEncoder("lcm", IMU_SCHEMA, "demo.imu_t");
const intake = mysqlEncoder(INTAKE_SCHEMA, "Intake");

const wave = (seconds: number, period: number, middle: number, swing: number): number =>
  middle + swing * Math.sin((2 * Math.PI * seconds) / period);
const microseconds = (seconds: number): number => Math.round(seconds * 1e6);

function lidarAt(seconds: number): Uint8Array {
  const millimetres = [0, 1, 2, 3].map((beam) => Math.round(wave(seconds + beam, 7, 2400, 1500)));
  return lidar({
    centivolts: Math.round(wave(seconds, 3, 1200, 25)),
    trim: Math.round(wave(seconds, 11, 0, 6)),
    spinning: 1,
    nearest: Math.min(...millimetres) / 1000,
    n: millimetres.length,
    millimetres,
  });
}

function radioAt(seconds: number, tick: number): Uint8Array {
  if (tick % 10 === 3) return spinelValueIs(33, "C", [15]); // PHY_CHAN
  if (tick % 10 === 7) return spinelValueIs(1281, "L", [tick * 3]); // CNTR_TX_PKT_TOTAL
  return spinelValueIs(38, "c", [Math.round(wave(seconds, 9, -62, 14))]); // PHY_RSSI
}

function pressureAt(seconds: number): Uint8Array {
  const value = wave(seconds, 20, 90, 28);
  const alarm = value < 70 ? { severity: 1, status: 3, message: "LOW" } : { severity: 0, status: 0, message: "" };
  return pvaValue(PRESSURE, { value, alarm });
}

function intakeAt(seconds: number): Uint8Array {
  const state = Math.floor(seconds / 2) % 3;
  const amps = wave(seconds, 0.7, [0.4, 24, 3][state], [0.1, 4, 0.5][state]);
  return intake({ state, amps, pieces: Math.floor(seconds / 6), beamBreaks: [Number(state > 0), Number(state > 1)] });
}

export const coprocessorTopics: CoprocessorTopic[] = [
  { name: "/Coprocessor/Lidar", type: "zcm:demo.lidar_t", payloadAt: lidarAt },
  {
    name: "/Coprocessor/Imu",
    type: "lcm:demo.imu_t",
    payloadAt: (seconds) =>
      imu({
        utime: microseconds(seconds),
        gyro: [wave(seconds, 0.9, 0, 0.02), wave(seconds, 1.3, 0, 0.02), wave(seconds, 8, 0, 1.5)],
        celsius: wave(seconds, 120, 38, 2),
      }),
  },
  { name: "/Coprocessor/Radio", type: "spinel", payloadAt: radioAt },
  { name: "/Coprocessor/Pressure", type: "pva", payloadAt: pressureAt },
  { name: "/Coprocessor/Intake", type: "mysql:Intake", payloadAt: intakeAt },
  {
    name: "/Coprocessor/Flow",
    type: "proto:demo.Flow",
    payloadAt: (seconds) => messageOfDoubles([wave(seconds, 6, 0, 3), wave(seconds, 4, 0, 1)]),
  },
  {
    name: "/Coprocessor/Camera",
    type: PHOTON_RESULT_TYPE,
    payloadAt: (seconds, tick) =>
      photonResult(tick, microseconds(seconds), [
        { id: 7, yaw: wave(seconds, 8, 0, 25), distance: wave(seconds, 13, 3, 1.5) },
      ]),
  },
  {
    name: "/Coprocessor/Health",
    type: "json",
    payloadAt: (seconds) => utf8(JSON.stringify({ cpu: { percent: Math.round(wave(seconds, 5, 55, 20)) }, fan: true })),
  },
  {
    name: "/Coprocessor/Detector",
    type: "msgpack",
    payloadAt: (seconds) => encodeMessagePack({ label: "fuel", confidence: wave(seconds, 3, 0.8, 0.15) }),
  },
];

export const coprocessorSchemas: { name: string; type: string; payload: Uint8Array }[] = [
  { name: "/.schema/zcm:lidar_t", type: "zcmschema", payload: utf8(LIDAR_SCHEMA) },
  { name: "/.schema/lcm:imu_t", type: "lcmschema", payload: utf8(IMU_SCHEMA) },
  { name: "/.schema/mysql:Intake", type: "mysqlschema", payload: utf8(INTAKE_SCHEMA) },
  {
    name: "/.schema/proto:flow.proto",
    type: "proto:FileDescriptorProto",
    payload: descriptorOfDoubles("flow.proto", "demo", "Flow", ["vx", "vy"]),
  },
];
