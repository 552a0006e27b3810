// A log in the layout that the 2027 Driver Station documents. Protobuf-ES writes its messages.
import { create, createFileRegistry, toBinary } from "@bufbuild/protobuf";
import {
  FileDescriptorProtoSchema,
  FileDescriptorSetSchema,
  FieldDescriptorProto_Type as Type,
} from "@bufbuild/protobuf/wkt";
import { logOf } from "../browser/logs.ts";

const MESSAGES = {
  ControlData: { ControlWord: "UINT32" },
  MatchInfo: { EventName: "STRING", MatchNumber: "INT32", ReplayNumber: "INT32", MatchType: "INT32" },
  ErrorInfo: { IsError: "BOOL", ErrorCode: "SINT32", Details: "STRING", Location: "STRING", CallStack: "STRING" },
  ErrorInfoTimestamp: { ErrorInfo: "ErrorInfo" },
  ConsoleLineTimestamp: { ConsoleLine: "STRING" },
  ProgramCrashInfo: { Details: "STRING", Location: "STRING", CallStack: "STRING" },
  ProgramCrashInfoTimestamp: { ProgramCrashInfo: "ProgramCrashInfo" },
};

const file = create(FileDescriptorProtoSchema, {
  name: "MrcComm.proto",
  package: "mrc.proto",
  syntax: "proto3",
  messageType: Object.entries(MESSAGES).map(([message, fields]) => ({
    name: `Protobuf${message}`,
    field: Object.entries(fields).map(([name, type], i) => ({
      name,
      jsonName: name,
      number: i + 1,
      label: 1,
      ...(type in Type ? { type: Type[type] } : { type: Type.MESSAGE, typeName: `.mrc.proto.Protobuf${type}` }),
    })),
  })),
});
const registry = createFileRegistry(create(FileDescriptorSetSchema, { file: [file] }));

/**
 * In seconds from `start`, as blue 1: teleop from 3 to 10, and utility from 12 until an emergency stop at 13. A brownout
 * at 5, an error at 6, alerts at 7, an overrun's parts at 8 and a crash at 14. The op mode is in the robot's own name.
 */
export function stationLog2027(start = 0) {
  return logOf(({ put }) => {
    const at = (name, type, seconds, value) => put(`DS:/Dscomm/${name}`, type, start + seconds, value);
    const message = (name, type, seconds, value) => {
      const schema = registry.getMessage(`mrc.proto.Protobuf${type}`);
      at(name, `proto:mrc.proto.Protobuf${type}`, seconds, toBinary(schema, create(schema, value)));
    };
    put("/.schema/proto:MrcComm.proto", "proto:FileDescriptorProto", start, toBinary(FileDescriptorProtoSchema, file));
    message("Control/Robot/MatchInfo", "MatchInfo", 0, { EventName: "CASJ", MatchNumber: 28, MatchType: 2 });
    at("Status/Connection/HasTcpConn", "boolean", 0, true);
    put("DS:opMode", "string", start, "");
    put("DS:opMode", "string", start + 11, "Tune arm");
    for (let n = 0; n <= 750; n++) {
      const t = n / 50;
      const state = t >= 13 ? 0b1110 : t >= 12 ? 0b111 : t >= 3 && t < 10 ? 0b101 : 0b100;
      message("Control/Robot/ControlData", "ControlData", t, { ControlWord: 0x330 | state });
      at("Status/Power/Battery", "double", t, t >= 5 && t < 5.2 ? 6.1 : 12.6);
      at("Status/Robot/StatusWord", "int64", t, t >= 5 && t < 5.2 ? 0x16 : 0x06);
    }
    const error = { IsError: true, ErrorCode: 12, Details: "Shooter jammed", Location: "Shooter.run(Shooter.java:4)" };
    message("Console/ErrorInfo", "ErrorInfoTimestamp", 6, { ErrorInfo: error });
    message("Console/ErrorInfo", "ErrorInfoTimestamp", 6.5, { ErrorInfo: { Details: "Only a warning" } });
    message("Console/ConsoleLine", "ConsoleLineTimestamp", 8, { ConsoleLine: "\trobotPeriodic(): 0.035093s" });
    message("Console/ProgramCrashInfo", "ProgramCrashInfoTimestamp", 14, {
      ProgramCrashInfo: { Details: "No such motor" },
    });
    for (const [id, text] of [
      ["0/gyro", "Gyro disconnected"],
      ["1/stick", "Joystick on port 3 not available"],
      ["2/note", "Tuning mode"],
    ]) {
      at(`Alerts/Alerts/${id}/text`, "string", 0, text);
      for (const [t, active] of [
        [0, 0],
        [7, 7e6],
        [9, 0],
      ])
        at(`Alerts/Alerts/${id}/active`, "int64", t, active);
    }
  });
}
