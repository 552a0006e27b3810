"""A 2027 robot that plays a short match, which its DataLogManager writes to the present folder.

usage: match_robot_2027.py PORT. The simulator's clock is stepped, so the log is the same on a machine of any speed.
The last line printed is "started US": the log time from which the times below count.
"""
import math
import os
import struct
import sys
import threading
import time
from pathlib import Path

import hal
import telemetry
import tunables
import wpilib
import wpiutil
from robot_2027 import run
from wpilib import simulation
from wpilib.simulation import DriverStationSim as Station
from wpimath import ChassisVelocities, Pose2d, Rotation2d, SwerveModuleVelocity

MODES = hal.RobotMode
# From each second on: the mode, whether enabled, and whether the Driver Station is said to be there.
PLAN = [
    (0, MODES.UNKNOWN, False, False),
    (1, MODES.AUTONOMOUS, False, True),
    (3, MODES.AUTONOMOUS, True, True),
    (5, MODES.TELEOPERATED, False, True),
    (6, MODES.TELEOPERATED, True, True),
    (9, MODES.TELEOPERATED, False, False),
    (9.6, MODES.TELEOPERATED, True, True),
    (11, MODES.UTILITY, False, True),
    (12, MODES.UTILITY, True, True),
    (13, MODES.UTILITY, False, True),
]
SECONDS = 15
LOG_NAME = "*_CASJ_Q28.wpilog"
start_us = None


def now_us():
    return wpilib.RobotController.get_time() // 1000


def elapsed():
    return (now_us() - start_us) / 1e6


class Robot(wpilib.TimedRobot):
    def __init__(self):
        global start_us
        simulation.pause_timing()
        super().__init__()
        start_us = now_us()
        wpilib.DataLogManager.start(os.getcwd())
        wpilib.DriverStation.start_data_log(wpilib.DataLogManager.get_log())
        self.field = wpilib.Field2d()
        self.field.get_object("targets").set_poses([Pose2d(1, 1, Rotation2d(1)), Pose2d(-2, 1, Rotation2d(2))])
        self.hub = wpilib.PowerDistribution(wpilib.CANPort.CAN_S0, 1, wpilib.PowerDistribution.ModuleType.REV)
        self.battery = simulation.PowerDistributionSim(self.hub)
        self.gyro = wpiutil.Alert("gyro", "Gyro disconnected", wpiutil.Alert.Level.HIGH)
        self.camera = wpiutil.Alert("camera", "Camera is slow", wpiutil.Alert.Level.MEDIUM)
        self.auto = tunables.Selectable()
        self.auto.add_default("Left", "left")
        self.auto.add("Right", "right")
        tunables.publish("Auto", self.auto)
        self.settings = [
            tunables.add("plain", 1.0),
            tunables.add("robust", 1.0, robust=True),
            tunables.add("fixed", 1.0, mutable=False),
        ]
        threading.Thread(target=play, daemon=True).start()

    def robot_periodic(self):
        t = elapsed()
        self.field.set_robot_pose(Pose2d(3 * math.cos(t / 2), 2 * math.sin(t / 2), Rotation2d(t / 2)))
        self.battery.set_voltage(6.5 if 7 <= t < 7.4 else 12.3 + 0.1 * math.sin(t))
        self.camera.set(t >= 4)
        self.gyro.set(7 <= t < 8)
        telemetry.log("Field", self.field)
        telemetry.log("Hub", self.hub)
        telemetry.log("Speeds", ChassisVelocities(1, 2, t))
        modules = [SwerveModuleVelocity(1 + i, Rotation2d(t)) for i in range(4)]
        telemetry.log("Modules", modules, element_type=SwerveModuleVelocity)
        if t == 8.2:
            simulation.step_timing_async(0.14)
            wpilib.DataLogManager.log("shot 1 fired")
            wpilib.report_error("Shooter jammed", False)
            wpilib.Joystick(3).get_raw_button(1)


def tell_robot(t):
    _, mode, enabled, attached = [phase for phase in PLAN if phase[0] <= t][-1]
    if t >= 1:
        Station.set_event_name("CASJ")
        Station.set_match_type(wpilib.MatchType.QUALIFICATION)
        Station.set_match_number(28)
        Station.set_alliance_station_id(hal.AllianceStationID.RED_2)
        Station.set_fms_attached(True)
    Station.set_robot_mode(mode)
    Station.set_enabled(enabled)
    Station.set_ds_attached(attached)
    Station.notify_new_data()


def play():
    simulation.wait_for_program_start()
    while elapsed() < SECONDS:
        simulation.step_timing(0.02)
        tell_robot(elapsed())
    # DataLogManager names the log, and stamps the date, once its own thread has seen enough of the Driver Station.
    while not any(Path().glob(LOG_NAME)):
        tell_robot(SECONDS)
        time.sleep(0.002)
    # It writes on that thread too, and stopping it would lose the end.
    last_speeds = struct.pack("<3d", 1, 2, elapsed())
    while last_speeds not in next(Path().glob(LOG_NAME)).read_bytes():
        wpilib.DataLogManager.get_log().flush()
        time.sleep(0.02)
    os.write(1, f"\nstarted {start_us}\n".encode())
    os._exit(0)


run(Robot, int(sys.argv[1]))
