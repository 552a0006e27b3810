"""What a team would write on WPILib's own reader for the statistics of every number in the workload."""

import struct
import sys

from wpiutil.log import DataLogReader

MOTOR = struct.Struct("<ddB")


def motor(record):
    volts, amps, bits = MOTOR.unpack(record.getRaw())
    return volts, amps, bits & 3, bits >> 2 & 1


def doubles(record):
    return memoryview(record.getRaw()).cast("d")


READERS = {
    "double": lambda record: (record.getDouble(),),
    "boolean": lambda record: (record.getBoolean(),),
    "struct:Motor": motor,
    "double[]": doubles,
    "struct:Pose2d": doubles,
    "struct:Pose2d[]": doubles,
    "struct:SwerveModuleState[]": doubles,
}

entries = {}
reader = DataLogReader(sys.argv[1])
for record in reader:
    if record.isStart():
        start = record.getStartData()
        if start.type in READERS:
            entries[start.entry] = (READERS[start.type], [])
    elif entry := entries.get(record.getEntry()):
        read, columns = entry
        for index, value in enumerate(read(record)):
            if index == len(columns):
                columns.append([0, value, value, 0])
            column = columns[index]
            column[0] += 1
            if value < column[1]:
                column[1] = value
            elif value > column[2]:
                column[2] = value
            column[3] += value
print(sum(column[0] for _, columns in entries.values() for column in columns))
