"""Prints, as JSON, what other people's readers find in an export: `read_export.py FILE...`, or `--sql QUERY`.

Numbers are given as ["int", text] or ["float", text] and bytes as ["bytes", hex], so that nothing is rounded on the way.
"""

import csv
import json
import sys

import duckdb
import jsonschema
from mcap.reader import NonSeekingReader, make_reader
from wpiutil.log import DataLogReader


def exact(value):
    if isinstance(value, bool) or value is None or isinstance(value, str):
        return value
    if isinstance(value, bytes):
        return ["bytes", value.hex()]
    return ["int", str(value)] if isinstance(value, int) else ["float", json.dumps(value)]


def read_csv(path):
    csv.field_size_limit(1 << 30)
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.reader(file, strict=True))


def query(sql):
    result = duckdb.sql(sql)
    rows = [[exact(value) for value in row] for row in result.fetchall()]
    return {"columns": result.columns, "types": [str(type) for type in result.types], "rows": rows}


def read_parquet(path):
    return query("FROM read_parquet('{}')".format(path.replace("'", "''")))


def read_mcap(path):
    def messages(reader, **options):
        return [
            {"topic": channel.topic, "schema": schema.data.decode(), "timeNs": str(message.log_time), "data": message.data.decode()}
            for schema, channel, message in reader.iter_messages(**options)
        ]

    with open(path, "rb") as file:
        indexed = make_reader(file, validate_crcs=True)
        found = messages(indexed)
        for message in found:
            jsonschema.validate(json.loads(message["data"]), json.loads(message["schema"]))
        assert indexed.get_summary().statistics.message_count == len(found)
        file.seek(0)
        assert messages(NonSeekingReader(file, validate_crcs=True), log_time_order=False) == found
    return found


def read_wpilog(path):
    reader = DataLogReader(path)
    assert reader.isValid()
    entries, records = {}, []
    for record in reader:
        if record.isStart():
            start = record.getStartData()
            entries[start.entry] = [start.name, start.type, start.metadata]
        elif record.isSetMetadata():
            change = record.getSetMetadataData()
            entries[change.entry][2] = change.metadata
        elif record.isFinish():
            del entries[record.getFinishEntry()]
        else:
            records.append([*entries[record.getEntry()], str(record.getTimestamp()), bytes(record.getRaw()).hex()])
    return records


if sys.argv[1] == "--sql":
    print(json.dumps([query(sql) for sql in sys.argv[2:]]))
else:
    print(json.dumps([globals()["read_" + path.rsplit(".", 1)[1]](path) for path in sys.argv[1:]]))
