"""WPILib's real NetworkTables server on loopback, driven by one JSON command a line. See support/wpilib-server.ts."""

import json
import os
import struct
import sys
import time

import ntcore
from wpimath.geometry import Pose2d, Rotation2d
from wpimath.kinematics import SwerveModuleState

STATUS_SCHEMA = "enum{idle=0,intake=1,shoot=2} uint8 mode:2;bool ready:1;int8 trim:5;uint64 serial"
EVERY_VALUE = ntcore.PubSubOptions(sendAll=True, keepDuplicates=True, periodic=0.01)
MAKERS = {
    "boolean": ntcore.Value.makeBoolean,
    "double": lambda value, at: ntcore.Value.makeDouble(float(value), at),
    "int": lambda value, at: ntcore.Value.makeInteger(int(value), at),
    "float": lambda value, at: ntcore.Value.makeFloat(float(value), at),
    "string": ntcore.Value.makeString,
    "json": ntcore.Value.makeString,
    "boolean[]": ntcore.Value.makeBooleanArray,
    "double[]": lambda value, at: ntcore.Value.makeDoubleArray([float(item) for item in value], at),
    "int[]": lambda value, at: ntcore.Value.makeIntegerArray([int(item) for item in value], at),
    "float[]": lambda value, at: ntcore.Value.makeFloatArray([float(item) for item in value], at),
    "string[]": ntcore.Value.makeStringArray,
}

instance = ntcore.NetworkTableInstance.create()
instance.startServer("", "127.0.0.1", 0, int(sys.argv[1]))
publishers = {}
subscribers = {}
played = 0


def publisher(name, make):
    if name not in publishers:
        publishers[name] = make()
    return publishers[name]


def set_value(name, type, value, timeUs=0, properties=None):
    made = publisher(name, lambda: instance.getTopic(name).genericPublishEx(type, properties or {}, EVERY_VALUE))
    made.set(MAKERS[type](value, timeUs) if type in MAKERS else ntcore.Value.makeRaw(bytes.fromhex(value), timeUs))
    subscribers.setdefault(name, instance.getTopic(name).genericSubscribe())


def unpublish(name):
    del publishers[name], subscribers[name]


def add_schema(name, type, hex):
    instance.addSchema(name, type, bytes.fromhex(hex))


def play(count, periodMs):
    global played
    pose = publisher("/Drive/Pose", lambda: instance.getStructTopic("/Drive/Pose", Pose2d).publish(EVERY_VALUE))
    modules = publisher(
        "/Drive/Modules", lambda: instance.getStructArrayTopic("/Drive/Modules", SwerveModuleState).publish(EVERY_VALUE)
    )
    instance.addSchema("struct:ArmStatus", "structschema", STATUS_SCHEMA)
    for i in range(played, played + count):
        pose.set(Pose2d(i * 0.25, 8 - i * 0.125, Rotation2d(0.5)))
        modules.set([SwerveModuleState(i + module * 0.25, Rotation2d(module * 0.5)) for module in range(4)])
        bits = i % 3 | (i % 2) << 2 | ((i % 32 - 16) & 31) << 3
        set_value("/Arm/Status", "struct:ArmStatus", struct.pack("<BQ", bits, 2**63 + i).hex())
        instance.flush()
        time.sleep(periodMs / 1000)
    played += count


def sweep(topics, count):
    for i in range(count):
        for topic in range(topics):
            set_value(f"/Signal/{topic}", "double", i)
        time.sleep(0.02)


COMMANDS = {
    "sweep": sweep,
    "set": set_value,
    "schema": add_schema,
    "play": play,
    "get": lambda name: subscribers[name].get().value(),
    "unpublish": unpublish,
    "properties": lambda name, update: instance.getTopic(name).setProperties(update),
    "clients": lambda: [connection.remote_id for connection in instance.getConnections()],
    "now": ntcore._now,
}

for line in sys.stdin:
    arguments = json.loads(line)
    try:
        answer = {"result": COMMANDS[arguments.pop("command")](**arguments)}
    except Exception as error:
        answer = {"error": repr(error)}
    instance.flush()
    print("answer", json.dumps(answer), flush=True)
os._exit(0)
