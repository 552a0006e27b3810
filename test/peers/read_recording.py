"""Prints, as JSON, the values that WPILib's own reader finds in a log, by entry name."""

import json
import sys

from wpiutil.log import DataLogReader

GETTERS = {
    "boolean": "getBoolean",
    "int64": "getInteger",
    "float": "getFloat",
    "double": "getDouble",
    "string": "getString",
    "json": "getString",
}
GETTERS |= {f"{type}[]": f"{getter}Array" for type, getter in GETTERS.items()}

reader = DataLogReader(sys.argv[1])
assert reader.isValid()
by_id = {}
entries = {}
for record in reader:
    if record.isStart():
        start = record.getStartData()
        by_id[start.entry] = entries.setdefault(start.name, {"type": start.type, "metadata": start.metadata, "values": []})
    elif not record.isControl():
        entry = by_id[record.getEntry()]
        getter = GETTERS.get(entry["type"])
        entry["values"].append(repr(getattr(record, getter)()) if getter else bytes(record.getRaw()).hex())
print(json.dumps(entries))
