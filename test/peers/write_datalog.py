"""Writes a log with WPILib's own writer: every standard type, real structs, and the 2027 control word."""

import struct
import sys

from wpimath.geometry import Pose2d, Rotation2d
from wpimath.kinematics import SwerveModuleState
from wpiutil import DataLogWriter, log, wpistruct

out = DataLogWriter(sys.argv[1], "written by RobotPy")
for kind, values in {
    "Boolean": [True, False],
    "Integer": [-(2**63), 2**53 + 1],
    "Float": [0.5, -2.25],
    "Double": [0.1, float("inf")],
    "String": ["é€😀", ""],
}.items():
    single = getattr(log, f"{kind}LogEntry")(out, f"/{kind}", '{"unit":"things"}', 1)
    for i, value in enumerate(values):
        single.append(value, 1_000_000 * (i + 1))
    array = getattr(log, f"{kind}ArrayLogEntry")(out, f"/{kind}Array", 1)
    array.append(values, 1_000_000)
    array.append([], 2_000_000)
log.RawLogEntry(out, "/Raw", 1).append(b"\x00\xff", 1_000_000)

# RobotPy's StructLogEntry cannot be constructed in 2026.2.2, so its schemas and bytes are written directly.
for kind in (Pose2d, SwerveModuleState):
    wpistruct.forEachNested(kind, lambda name, schema: out.addSchema(name, "structschema", schema, 1))
pose = out.start("/Pose", "struct:Pose2d", "", 1)
modules = out.start("/Modules", "struct:SwerveModuleState[]", "", 1)
for i in range(1, 4):
    out.appendRaw(pose, wpistruct.pack(Pose2d(i, 2 * i, Rotation2d(0.5))), 1_000_000 * i)
    states = [SwerveModuleState(i + m / 4, Rotation2d(0)) for m in range(4)]
    out.appendRaw(modules, wpistruct.packArray(states), 1_000_000 * i)

out.addSchema(
    "struct:ControlWord",
    "structschema",
    "uint64 opModeHash:56;enum{unknown=0,autonomous=1,teleoperated=2,utility=3} uint64 robotMode:2;"
    "bool enabled:1;bool eStop:1;bool fmsAttached:1;bool dsAttached:1;",
    1,
)
word = out.start("DS:controlWord", "struct:ControlWord", "", 1)
for second, (mode, enabled) in enumerate([(1, 0), (1, 1), (2, 1)], start=1):
    out.appendRaw(word, struct.pack("<Q", 0xF1E2D3C4B5A697 | mode << 56 | enabled << 58 | 1 << 61), 1_000_000 * second)
out.flush()
out.stop()
