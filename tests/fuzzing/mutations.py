"""Damage to a file: blind, and with an eye to its structure, which gets past checksums and compression."""

import io
import json
import re
import struct
import zipfile
import zlib

WORDS = [
    "", "0", "1", "2", "8", "-1", "63", "125", "1k", "78.4", "78,4", "1e999", "nan", "-99.94", "-.-",
    "999999999999", "٣", "²", "①", "A", "C", "dB(A)", "LAeq", "LZFmax", "LAmax", "LASmax", "LASmin", "Leq",
    "background", "背景噪声", "reference", "station", "outer", "night", "position", "测点", "kind", "period",
    "placement", "file", "record", "overload", "yes", "mean", "第2次", "Run 1", "seconds", "Time", "00:00:30",
    "23:59:60", "2026-02-30", "9999-12-31 23:59:59", "x.wav", "a.txt", "\0", '"', "Start", "Date",
    "# RTA Results", "Address", "-", "x" * 300,
]  # fmt: skip
VALUES = [
    None,
    True,
    0,
    -1,
    2**15,
    2**70,
    1e308,
    0.5,
    "",
    "A",
    "source",
    "\ud800",
    [],
    [[]],
    [1],
    {},
    {"a": 1},
]
_WAV_HEADER = 48  # bytes
SIZES = [0, 1, 2, 3, 16, 255, 0xFFFF, 0x7FFFFFFF, 0xFFFFFFFF]


def bytewise(content, chance):
    data = bytearray(content)
    at = chance.randrange(min(len(data), _WAV_HEADER) if data.startswith(b"RIFF") else len(data) or 1)
    match chance.randrange(5):
        case 0:
            del data[at:]
        case 1:
            del data[at : at + chance.randrange(1, 30)]
        case 2:
            data[at:at] = chance.choice(WORDS).encode()
        case 3:
            data[at : at + 4] = struct.pack("<I", chance.choice(SIZES))
        case _:
            data[at : at + 1] = chance.randbytes(1)
    return bytes(data)


def cellwise(content, chance):
    delimiter = max(b"\t;,", key=content.count).to_bytes()
    rows = [line.split(delimiter) for line in content.split(b"\n")]
    row, other = chance.choice(rows), chance.choice(rows)
    column = chance.randrange(len(row))
    match chance.randrange(8):
        case 0:
            rows.remove(row)
        case 1:
            rows.insert(rows.index(other), row)
        case 2:
            rows = [cells[:column] + cells[column + 1 :] for cells in rows]
        case 3:
            rows = [cells + cells[column : column + 1] for cells in rows]
        case 4:
            rows = [
                [cells[n] if n < len(cells) else b"" for cells in rows] for n in range(max(map(len, rows)))
            ]
        case 5:
            row[column] = chance.choice(other)
        case _:
            row[column] = chance.choice(WORDS).encode()
    return b"\n".join(map(delimiter.join, rows))


def within_archive(content, chance):
    """One text or attribute of a workbook's XML is changed, or one cell is lost."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        target = chance.choice([n for n in old.namelist() if re.search("sheet|Strings|book|content.xml", n)])
        for name in old.namelist():
            xml = old.read(name)
            pattern = chance.choice([rb"(?<=>)[^<>]+(?=<)", rb'(?<==")[^"]*', rb"<c .*?</c>"])
            if name == target and (places := list(re.finditer(pattern, xml))):
                place = chance.choice(places)
                xml = (
                    xml[: place.start()]
                    + chance.choice([*WORDS, "XFD1048576", "B2:A1"]).encode()
                    + xml[place.end() :]
                )
            new.writestr(name, xml)
    return packed.getvalue()


def recordwise(content, chance):
    """One value of a session's record is changed or lost, and the record gets its right checksum again."""
    lines = content.splitlines(keepends=True)
    index = chance.randrange(len(lines))
    if chance.random() < 0.1:
        lines.insert(chance.randrange(len(lines)), lines.pop(index))
        return b"".join(lines)
    holder = record = json.loads(lines[index][9:])
    while holder:
        key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if isinstance(holder[key], dict | list) and holder[key] and chance.random() < 0.8:
            holder = holder[key]
        elif chance.random() < 0.2:
            del holder[key]
            break
        else:
            holder[key] = chance.choice(VALUES)
            break
    text = json.dumps(record).encode()
    lines[index] = b"%08x %s\n" % (zlib.crc32(text), text)
    return b"".join(lines)


def mutated(content, chance):
    if content.startswith(b"PK"):
        structured = within_archive
    elif re.match(rb'[0-9a-f]{8} \{"', content):
        structured = recordwise
    else:
        structured = bytewise if content.startswith((b"RIFF", b"\xd0\xcf")) else cellwise
    for _ in range(chance.choice([1, 1, 2, 4])):
        content = structured(content, chance)
    return bytewise(content, chance) if chance.random() < 0.2 else content
