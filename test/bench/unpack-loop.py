"""Prints how many payloads a second a Python loop reads one member of: the middle double of many Pose2d."""

import struct
import time

COUNT = 50_000
payloads = struct.pack("<3d", 1.5, 2.5, 3.5) * COUNT


def read():
    unpack_from = struct.unpack_from
    started = time.perf_counter()
    total = 0.0
    for at in range(0, len(payloads), 24):
        total += unpack_from("<d", payloads, at + 8)[0]
    return COUNT / (time.perf_counter() - started)


print(max(read() for _ in range(60)))
