"""Reads the demo robot with WPILib's real client and structs, sets a tunable value, and prints what it saw."""

import json
import os
import sys
import time

import ntcore
from wpimath.geometry import Pose2d
from wpimath.kinematics import SwerveModuleState

instance = ntcore.NetworkTableInstance.create()
instance.setServer("127.0.0.1", int(sys.argv[1]))
instance.startClient4("peer")
pose = instance.getStructTopic("/Drive/Pose", Pose2d).subscribe(Pose2d())
modules = instance.getStructArrayTopic("/Drive/ModuleStates", SwerveModuleState).subscribe([])
schema = instance.getRawTopic("/.schema/struct:Pose2d").subscribe("structschema", b"")
battery = instance.getDoubleTopic("/Power/BatteryVoltage").subscribe(0)
control = instance.getIntegerTopic("/FMSInfo/FMSControlData").subscribe(0)
setpoint = instance.getDoubleTopic("/Shooter/SetpointRPM").subscribe(0)
target = instance.getDoubleTopic("/Tuning/Shooter/TargetRPM").publish()


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)


wait_until(lambda: pose.get().x > 3.7 and modules.get() and battery.get() and control.get() & 1)
seen = {
    "y": pose.get().y,
    "speeds": [module.speed for module in modules.get()],
    "schema": schema.get().decode(),
    "battery": battery.get(),
}
target.set(4321)
wait_until(lambda: setpoint.get() == 4321)
print(json.dumps(seen | {"setpoint": setpoint.get()}), flush=True)
os._exit(0)
