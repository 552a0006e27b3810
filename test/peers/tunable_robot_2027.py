"""A robot with each kind of tunable. It prints the values that its program reads, whenever one changes.

usage: tunable_robot_2027.py PORT. The line "hang" on stdin stops its loop, and the end of stdin ends it.
"""
import json
import os
import sys
import threading

import telemetry
import tunables
import wpilib
from robot_2027 import run
from wpimath import PIDController

hung = threading.Event()


def obey():
    for _ in sys.stdin:
        hung.set()
    os._exit(0)


class Robot(wpilib.TimedRobot):
    def __init__(self):
        super().__init__()
        self.values = {
            "plain": tunables.add_double("plain", 1.0),
            "robust": tunables.add("robust", 1.0, robust=True),
            "fixed": tunables.add("fixed", 1.0, mutable=False),
            "fixedRobust": tunables.add("fixedRobust", 1.0, robust=True, mutable=False),
            "limited": tunables.add("limited", 1.0, robust=True),
            "count": tunables.add("count", 1, robust=True),
            "flag": tunables.add("flag", False, robust=True),
            "single": tunables.add_float("single", 1.0),
            "note": tunables.add("note", "a"),
        }
        self.auto = tunables.Selectable()
        self.auto.add_default("Left", "left")
        self.auto.add("Right side", "right")
        tunables.publish("Auto", self.auto)
        self.pid = PIDController(1, 0, 0)
        tunables.publish("pid", self.pid)
        self.printed = None

    def robot_periodic(self):
        if self.values["limited"].get() > 10:
            self.values["limited"].set(10.0)
        telemetry.log("Speed", 1.0)
        read = {name: tunable.get() for name, tunable in self.values.items()}
        read.update(auto=self.auto.get_selected(), p=self.pid.get_p(), hung=hung.is_set())
        if read != self.printed:
            self.printed = read
            os.write(1, f"\nreads {json.dumps(read)}\n".encode())
        if read["hung"]:
            threading.Event().wait()


threading.Thread(target=obey, daemon=True).start()
run(Robot, int(sys.argv[1]))
