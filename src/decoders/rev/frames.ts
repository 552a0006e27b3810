/*! The frames below are those of the .dbc files in @rev-robotics/revlog-converter 1.0.5, without the reserved bits.

BSD 3-Clause License

Copyright (c) 2025, REV Robotics

Redistribution and use in source and binary forms, with or without
modification, are permitted provided that the following conditions are met:

1. Redistributions of source code must retain the above copyright notice, this
   list of conditions and the following disclaimer.

2. Redistributions in binary form must reproduce the above copyright notice,
   this list of conditions and the following disclaimer in the documentation
   and/or other materials provided with the distribution.

3. Neither the name of the copyright holder nor the names of its
   contributors may be used to endorse or promote products derived from
   this software without specific prior written permission.

THIS SOFTWARE IS PROVIDED BY THE COPYRIGHT HOLDERS AND CONTRIBUTORS "AS IS"
AND ANY EXPRESS OR IMPLIED WARRANTIES, INCLUDING, BUT NOT LIMITED TO, THE
IMPLIED WARRANTIES OF MERCHANTABILITY AND FITNESS FOR A PARTICULAR PURPOSE ARE
DISCLAIMED. IN NO EVENT SHALL THE COPYRIGHT HOLDER OR CONTRIBUTORS BE LIABLE
FOR ANY DIRECT, INDIRECT, INCIDENTAL, SPECIAL, EXEMPLARY, OR CONSEQUENTIAL
DAMAGES (INCLUDING, BUT NOT LIMITED TO, PROCUREMENT OF SUBSTITUTE GOODS OR
SERVICES; LOSS OF USE, DATA, OR PROFITS; OR BUSINESS INTERRUPTION) HOWEVER
CAUSED AND ON ANY THEORY OF LIABILITY, WHETHER IN CONTRACT, STRICT LIABILITY,
OR TORT (INCLUDING NEGLIGENCE OR OTHERWISE) ARISING IN ANY WAY OUT OF THE USE
OF THIS SOFTWARE, EVEN IF ADVISED OF THE POSSIBILITY OF SUCH DAMAGE.
*/
import { type Field, flags, float, signed, unsigned } from "./fields.ts";

/** Each device's status frames, by their index. These are of firmware 25 and later. */
export const SPARK_FRAMES: readonly Field[][] = [
  [
    signed("APPLIED_OUTPUT", 0, 16, { factor: 0.00003082369457075716, limits: [-1, 1] }),
    unsigned("VOLTAGE", 16, 12, { factor: 0.0073260073260073, unit: "V" }),
    unsigned("CURRENT", 28, 12, { factor: 0.0366300366300366, unit: "A" }),
    unsigned("MOTOR_TEMPERATURE", 40, 8, { unit: "°C" }),
    ...flags(48, [
      "HARD_FORWARD_LIMIT_REACHED",
      "HARD_REVERSE_LIMIT_REACHED",
      "SOFT_FORWARD_LIMIT_REACHED",
      "SOFT_REVERSE_LIMIT_REACHED",
      "INVERTED",
      "PRIMARY_HEARTBEAT_LOCK",
    ]),
  ],
  [
    ...flags(0, [
      "OTHER_FAULT",
      "MOTOR_TYPE_FAULT",
      "SENSOR_FAULT",
      "CAN_FAULT",
      "TEMPERATURE_FAULT",
      "DRV_FAULT",
      "ESC_EEPROM_FAULT",
      "FIRMWARE_FAULT",
    ]),
    ...flags(16, [
      "BROWNOUT_WARNING",
      "OVERCURRENT_WARNING",
      "ESC_EEPROM_WARNING",
      "EXT_EEPROM_WARNING",
      "SENSOR_WARNING",
      "STALL_WARNING",
      "HAS_RESET_WARNING",
      "OTHER_WARNING",
      "OTHER_STICKY_FAULT",
      "MOTOR_TYPE_STICKY_FAULT",
      "SENSOR_STICKY_FAULT",
      "CAN_STICKY_FAULT",
      "TEMPERATURE_STICKY_FAULT",
      "DRV_STICKY_FAULT",
      "ESC_EEPROM_STICKY_FAULT",
      "FIRMWARE_STICKY_FAULT",
    ]),
    ...flags(40, [
      "BROWNOUT_STICKY_WARNING",
      "OVERCURRENT_STICKY_WARNING",
      "ESC_EEPROM_STICKY_WARNING",
      "EXT_EEPROM_STICKY_WARNING",
      "SENSOR_STICKY_WARNING",
      "STALL_STICKY_WARNING",
      "HAS_RESET_STICKY_WARNING",
      "OTHER_STICKY_WARNING",
      "IS_FOLLOWER",
    ]),
  ],
  [float("PRIMARY_ENCODER_VELOCITY", 0), float("PRIMARY_ENCODER_POSITION", 32)],
  [
    unsigned("ANALOG_VOLTAGE", 0, 10, { factor: 0.0048973607038123, unit: "V", limits: [0, 5] }),
    signed("ANALOG_VELOCITY", 10, 22, { factor: 0.007812026887906498 }),
    float("ANALOG_POSITION", 32),
  ],
  [float("EXTERNAL_OR_ALT_ENCODER_VELOCITY", 0), float("EXTERNAL_OR_ALT_ENCODER_POSITION", 32)],
  [float("DUTY_CYCLE_ENCODER_VELOCITY", 0), float("DUTY_CYCLE_ENCODER_POSITION", 32)],
  [
    unsigned("UNADJUSTED_DUTY_CYCLE", 0, 16, { factor: 0.00001541161211566339, limits: [0, 1] }),
    unsigned("DUTY_CYCLE_PERIOD", 16, 16, { unit: "µs" }),
    ...flags(32, ["DUTY_CYCLE_NO_SIGNAL"]),
  ],
  [float("I_ACCUMULATION", 0)],
  [float("SETPOINT", 0), ...flags(32, ["IS_AT_SETPOINT"]), unsigned("SELECTED_PID_SLOT", 33, 4)],
  [float("MAXMOTION_POSITION_SETPOINT", 0), float("MAXMOTION_VELOCITY_SETPOINT", 32)],
];

export const SERVO_HUB_FRAMES: readonly Field[][] = [
  [
    unsigned("VOLTAGE", 0, 10, { factor: 0.025, unit: "V" }),
    unsigned("SERVO_VOLTAGE", 10, 10, { factor: 0.025, unit: "V" }),
    unsigned("DEVICE_CURRENT", 20, 10, { factor: 0.02, unit: "A" }),
    ...flags(30, ["PRIMARY_HEARTBEAT_LOCK", "SYSTEM_ENABLED"]),
    unsigned("COMMUNICATION_MODE", 32, 3),
  ],
  [
    ...flags(0, [
      "REGULATOR_PGOOD_FAULT",
      "BROWNOUT",
      "CAN_WARNING",
      "CAN_BUS_OFF",
      "HARDWARE_FAULT",
      "FIRMWARE_FAULT",
      "HAS_RESET",
      "CHANNEL_0_OVERCURRENT",
      "CHANNEL_1_OVERCURRENT",
      "CHANNEL_2_OVERCURRENT",
      "CHANNEL_3_OVERCURRENT",
      "CHANNEL_4_OVERCURRENT",
      "CHANNEL_5_OVERCURRENT",
      "LOW_BATTERY_FAULT",
    ]),
    ...flags(32, [
      "STICKY_REGULATOR_PGOOD_FAULT",
      "STICKY_BROWNOUT",
      "STICKY_CAN_WARNING",
      "STICKY_CAN_BUS_OFF",
      "STICKY_HARDWARE_FAULT",
      "STICKY_FIRMWARE_FAULT",
      "STICKY_HAS_RESET",
      "STICKY_CHANNEL_0_OVERCURRENT",
      "STICKY_CHANNEL_1_OVERCURRENT",
      "STICKY_CHANNEL_2_OVERCURRENT",
      "STICKY_CHANNEL_3_OVERCURRENT",
      "STICKY_CHANNEL_4_OVERCURRENT",
      "STICKY_CHANNEL_5_OVERCURRENT",
      "STICKY_LOW_BATTERY_FAULT",
    ]),
  ],
  [
    unsigned("CHANNEL_0_PULSE_WIDTH", 0, 16, { unit: "µs" }),
    unsigned("CHANNEL_1_PULSE_WIDTH", 16, 16, { unit: "µs" }),
    unsigned("CHANNEL_2_PULSE_WIDTH", 32, 16, { unit: "µs" }),
    ...flags(48, [
      "CHANNEL_0_ENABLED",
      "CHANNEL_1_ENABLED",
      "CHANNEL_2_ENABLED",
      "CHANNEL_0_OUT_OF_RANGE",
      "CHANNEL_1_OUT_OF_RANGE",
      "CHANNEL_2_OUT_OF_RANGE",
    ]),
  ],
  [
    unsigned("CHANNEL_3_PULSE_WIDTH", 0, 16, { unit: "µs" }),
    unsigned("CHANNEL_4_PULSE_WIDTH", 16, 16, { unit: "µs" }),
    unsigned("CHANNEL_5_PULSE_WIDTH", 32, 16, { unit: "µs" }),
    ...flags(48, [
      "CHANNEL_3_ENABLED",
      "CHANNEL_4_ENABLED",
      "CHANNEL_5_ENABLED",
      "CHANNEL_3_OUT_OF_RANGE",
      "CHANNEL_4_OUT_OF_RANGE",
      "CHANNEL_5_OUT_OF_RANGE",
    ]),
  ],
  [
    unsigned("CHANNEL_0_CURRENT", 0, 10, { factor: 0.01, unit: "A" }),
    unsigned("CHANNEL_1_CURRENT", 10, 10, { factor: 0.01, unit: "A" }),
    unsigned("CHANNEL_2_CURRENT", 20, 10, { factor: 0.01, unit: "A" }),
    unsigned("CHANNEL_3_CURRENT", 30, 10, { factor: 0.01, unit: "A" }),
    unsigned("CHANNEL_4_CURRENT", 40, 10, { factor: 0.01, unit: "A" }),
    unsigned("CHANNEL_5_CURRENT", 50, 10, { factor: 0.01, unit: "A" }),
  ],
];

export const ENCODER_FRAMES: readonly Field[][] = [
  [unsigned("DEVICE_MODEL", 0, 8)],
  [
    ...flags(0, ["UNEXPECTED", "HAS_RESET", "CAN_TX", "CAN_RX", "EEPROM"]),
    ...flags(8, ["STICKY_UNEXPECTED", "STICKY_HAS_RESET", "STICKY_CAN_TX", "STICKY_CAN_RX", "STICKY_EEPROM"]),
  ],
  [float("RAWANGLE", 0, { unit: "rotations" }), float("ANGLE", 32, { unit: "rotations" })],
  [unsigned("TIMESTAMP", 0, 32, { unit: "ms" }), float("POSITION", 32, { unit: "rotations" })],
  [unsigned("TIMESTAMP", 0, 32, { unit: "ms" }), float("VELOCITY", 32, { unit: "RPM" })],
];
