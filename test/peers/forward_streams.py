"""A robot that forwards a p4p server's connection and a serial port to topics, with the code of docs/decoders.md.

Takes the NetworkTables port, that page, and the serial port's bytes in hex. Starts on a line of input, and prints
what p4p's own client received. Every address is 127.0.0.1, and nothing is broadcast.
"""

import json
import os
import re
import select
import socket
import struct
import sys
import threading
from pathlib import Path
from queue import Queue

import ntcore
import numpy
import serial
from p4p import Type, Value
from p4p.client.thread import Context
from p4p.nt import NTScalar
from p4p.server import Server
from p4p.server.thread import SharedPV

LOOPBACK = "127.0.0.1"
UPDATES = 20

nt = ntcore.NetworkTableInstance.create()
nt.startServer("", LOOPBACK, 0, int(sys.argv[1]))
for function in re.findall(r"^def .*\n(?: .*\n)+", Path(sys.argv[2]).read_text(), re.MULTILINE):
    exec(function)
ioc, radio, done = publisher("/ioc", "pva:stream"), publisher("/radio", "spinel"), publisher("/done", "raw")

MIXED = Type([("count", "l"), ("name", "s"), ("anything", "v"), ("either", ("U", None, [("n", "i"), ("text", "s")]))])
TYPES = {"gauge": NTScalar.buildType("d"), "wave": NTScalar.buildType("ai"), "mixed": MIXED}


def changes(name, i):
    if name == "gauge":
        return {"value": i / 3} if i % 4 else {"alarm": {"severity": i % 3, "message": f"état {i}"}}
    if name == "wave":
        # The longest takes more than one read of the socket.
        return {"value": numpy.arange(20_000 if i == 7 else i + 1, dtype="i") - i}
    either = ("n", i) if i % 2 else ("text", str(i))
    return {"count": 2**40 + i, "anything": i / 2 if i % 3 else "three"} | ({"either": either} if i % 5 else {"name": "é"})


def whole(name, first):
    value = Value(TYPES[name], first)
    value.mark()
    return value


def plain(value):
    if isinstance(value, Value):
        return {name: plain(value[name]) for name in value}
    return value.tolist() if isinstance(value, numpy.ndarray) else value


pvs = {name: SharedPV(initial=whole(name, changes(name, 1))) for name in TYPES}
server = Server(
    providers=[pvs],
    useenv=False,
    conf={
        "EPICS_PVAS_INTF_ADDR_LIST": LOOPBACK,
        "EPICS_PVAS_BEACON_ADDR_LIST": "",
        "EPICS_PVAS_AUTO_BEACON_ADDR_LIST": "NO",
        "EPICS_PVAS_SERVER_PORT": "0",
        "EPICS_PVAS_BROADCAST_PORT": "0",
    },
)
listener = socket.create_server((LOOPBACK, 0))
directory = socket.socket(type=socket.SOCK_DGRAM)
directory.bind((LOOPBACK, 0))


def answer_searches():
    """The server would name its own port, which the relay cannot share on one address."""
    while True:
        search, sender = directory.recvfrom(65536)
        order = ">" if search[2] & 0x80 else "<"
        at = search.index(b"\x03tcp") + 6
        ids = []
        while at < len(search):
            ids.append(search[at : at + 4])
            at += 5 + search[at + 4]
        address = bytes(10) + b"\xff\xff" + socket.inet_aton(LOOPBACK)
        found = struct.pack(f"{order}H5sH", listener.getsockname()[1], b"\x03tcp\x01", len(ids))
        body = bytes(12) + search[8:12] + address + found + b"".join(ids)
        directory.sendto(struct.pack(f"{order}4BI", 0xCA, 2, search[2] & 0x80 | 0x40, 4, len(body)) + body, sender)


def relay():
    upstream = socket.create_connection((LOOPBACK, int(server.conf()["EPICS_PVAS_SERVER_PORT"])))
    forward_pva(listener.accept()[0], upstream, ioc)


done.set(b"\x00")
sys.stdin.readline()
for work in (answer_searches, relay):
    threading.Thread(target=work, daemon=True).start()
client = Context(
    "pva",
    nt=False,
    useenv=False,
    conf={
        "EPICS_PVA_ADDR_LIST": f"{LOOPBACK}:{directory.getsockname()[1]}",
        "EPICS_PVA_AUTO_ADDR_LIST": "NO",
        "EPICS_PVA_BROADCAST_PORT": server.conf()["EPICS_PVAS_BROADCAST_PORT"],
    },
)

# For each request, in the order in which they start. Each update is awaited, so that none is merged with the next.
received, queues, monitors = {}, {}, []
for name in pvs:
    queues[name] = Queue()
    monitors.append(client.monitor(name, lambda value, name=name: queues[name].put(plain(value))))
    received[name] = [queues[name].get(timeout=60)]
for i in range(2, UPDATES + 1):
    for name, pv in pvs.items():
        pv.post(Value(TYPES[name], changes(name, i)))
        received[name].append(queues[name].get(timeout=60))
received["get"] = [plain(client.get("gauge", timeout=60))]

port = serial.serial_for_url("loop://", timeout=0)
sent = bytes.fromhex(sys.argv[3])
for at in range(0, len(sent), 11):
    port.write(sent[at : at + 11])
    forward_serial(port, radio)

done.set(b"\x01")
nt.flush()
print(json.dumps(list(received.values())))
sys.stdin.read()
os._exit(0)
