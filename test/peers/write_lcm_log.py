"""Generates classes for the .lcm file given with lcm-gen, and writes an event log of them beside it."""
import importlib
import os
import subprocess
import sys
import sysconfig

import lcm

schema, out = sys.argv[1:]
folder = os.path.dirname(schema)
subprocess.run([os.path.join(sysconfig.get_path("scripts"), "lcm-gen"), "--python", "--ppath", folder, schema], check=True)
sys.path.insert(0, folder)
bot = importlib.import_module("bot")

# The generated constructor cannot make an enum member without this.
bot.mode_t.__init__.__defaults__ = (bot.mode_t.SLOW,)

log = lcm.EventLog(out, "w", overwrite=True)
for i in range(50):
    scan = bot.scan_t()
    scan.mode = bot.mode_t(bot.mode_t.FAST if i % 2 else bot.mode_t.SLOW)
    scan.n = i % 3
    scan.points = [bot.point_t() for _ in range(scan.n)]
    for index, point in enumerate(scan.points):
        point.at = [i, -index]
    scan.frame = "scan é"
    log.write_event(1_700_000_000_000_000 + i * 20_000, "SCAN", scan.encode())
log.write_event(1_700_000_001_000_000, "NOTE", b"plain text")
log.close()
