"""The stand-ins for what MicroPython has built in. Real MicroPython says what each program must print."""

import random
import re
import subprocess

import numpy as np
import pytest

from lwmeter.audio.meter_engine import Meter
from lwmeter.shipped import micropython
from lwmeter.shipped.cpython import Console, Runtime
from lwmeter.shipped.cpython.filesystem import ERRNO

VIPER = """
import micropython
from array import array
_STEP = const(3)
TABLE = b"\\x05\\xfe\\x07"

@micropython.viper
def arithmetic(a: int, b: int, out: ptr32):
    out[0] = a // b
    out[1] = a % b
    out[2] = (a << 5) >> 2 ^ ~(b + 1) | -(a + 1) & 255
    out[3] = int(uint(a) >> 50)
    out[4] = a * b - _STEP if a > b else b
    out[5] = int(uint(a) < uint(b)) + 2 * int(-3 <= a < 7) + (4 if not a else 0)
    out[6] = (a or b) + (a and b)
    a, b = b, a
    out[7] += a

@micropython.viper
def loops(data, count: int) -> int:
    halves = ptr16(data)
    total = 0
    for at in range(count - 1, -1, -2):
        if at == 3:
            continue
        total += halves[at]
        halves[at] = total
    for at in range(count):
        if at == 3:
            break
        total = total * 3 + ptr8(TABLE)[at]
    return total

@micropython.viper
def is_negative(words: ptr32) -> bool:
    return words[0] < 0

out = array("i", [0] * 8)
for a in (-7, -6, 0, 5, 7, 2**31 - 1):
    for b in (-3, 2):
        print(arithmetic(a, b, out), list(out))
data = array("h", range(-5, 5))
print(loops(memoryview(data)[2:], 8), list(data), is_negative(array("i", [-1])))
"""
FILES = """
import os
def tried(action, *arguments):
    try:
        print(action(*arguments))
    except OSError as error:
        print("errno", error.errno, error.args[0])
os.mkdir("data")
for action, *arguments in ((os.mkdir, "data"), (os.stat, "none"), (open, "none/x", "w"), (os.remove, "none")):
    tried(action, *arguments)
with open("data/a", "w") as file:
    file.write("声\\r\\n级\\n")
with open("data/a", "ab") as file:
    file.write("text")
    print(file.tell())
with open("data/a", "r+b") as file:
    file.seek(3)
    file.write(b"!")
reading = open("data/a")
open("data/b", "wb").close()
os.rename("data/a", b"data/b")
print([line.encode() for line in reading], os.stat("data/../data/b")[6], os.listdir(b"data"))
tried(os.rmdir, "data")
os.chdir("data")
print([entry[:2] for entry in os.ilistdir()], open("b", "rb").read())
"""
LIBRARY = """
import json, sys, time, io
def annotated(value: Unknown) -> Neither:
    return value
print(json.dumps(["声", 1.5, None], separators=(",", ":")), json.loads(memoryview(b"[1]")), annotated(1))
print(time.ticks_diff(time.ticks_add(5, -9), 5), time.gmtime(1772409570)[:8])
print(int(time.mktime((2026, 3, 1, 23, 59, 30, 0, 0, 0))))
try:
    import dataclasses
except ImportError as error:
    print(error)
from meter.storage import files
import meter.storage
del sys.modules["meter.storage.files"], meter.storage.files
from meter.storage import files as again
print(again is files, again.__name__)
try:
    exec(bytearray(b"1 // 0"), {})
except ZeroDivisionError as error:
    text = io.StringIO()
    sys.print_exception(error, text)
    print(text.getvalue().split("\\n")[-3], text.getvalue().split("\\n")[-2].split(":")[0])
"""


def drawing():
    """Every kind of shape in every format, partly off the edges."""
    chance = random.Random(17)

    def numbers(count, low=-6, high=27):
        return ", ".join(str(chance.randint(low, high)) for _ in range(count))

    lines = ["import binascii, framebuf", "from array import array"]
    for form, white in enumerate((1, 0xFFFF, 15, 1, 1, 3, 255)):
        lines += [f"b = bytearray(1000); f = framebuf.FrameBuffer(b, 21, 19, {form}, 22)"]
        for _ in range(40):
            c, fill = chance.randint(0, white), chance.random() < 0.5
            glyph = f"({chance.randbytes(60)!r}, 5, 6, {form})"
            palette = chance.choice(["None", "(b'\\x01\\x00', 2, 1, 0)"]) if white == 1 else "None"
            shapes = (
                f"rect({numbers(4)}, {c}, {fill})",
                f"line({numbers(4)}, {c})",
                f"hline({numbers(3)}, {c}); f.vline({numbers(3)}, {c})",
                f"pixel({numbers(2)}, {c}); print(f.pixel({numbers(2)}))",
                f"ellipse({numbers(2)}, {numbers(2, 0, 12)}, {c}, {fill}, {numbers(1, 1, 15)})",
                f"poly({numbers(2, -3, 3)}, array('h', [{numbers(10)}]), {c}, {fill})",
                f"blit({glyph}, {numbers(2)}, {numbers(1, -1, 1)}, {palette})",
                f"scroll({numbers(2, -3, 3)})",
            )
            lines += [f"f.{shape}; print(binascii.crc32(b), {shape[:7]!r})" for shape in shapes]
    return "\n".join(lines)


def on_cpython(program, flash=None):
    printed = []
    Runtime(flash, Console(printed.append)).run(program, "program.py")
    return b"".join(printed).decode()


@pytest.mark.parametrize(
    "program", [VIPER, FILES, LIBRARY, drawing()], ids=["viper", "files", "library", "framebuf"]
)
def test_a_program_prints_what_it_prints_on_micropython(needs_micropython, tmp_path, program):
    real, ours = tmp_path / "real", tmp_path / "ours"
    real.mkdir()
    ours.mkdir()
    (tmp_path / "program.py").write_text(program, "utf-8")
    run = subprocess.run(
        micropython.command("-X", "heapsize=8M", str(tmp_path / "program.py")),
        env=micropython.environment() | {"TZ": "UTC"},
        cwd=real,
        capture_output=True,
    )
    assert run.returncode == 0, run.stdout[-500:] + run.stderr
    assert on_cpython(program, ours).splitlines() == run.stdout.decode().splitlines()


def test_every_module_of_the_firmware_loads_and_every_viper_function_compiles():
    runtime = Runtime()
    for folder in (micropython.FIRMWARE / "meter", micropython.CORE):
        for file in folder.rglob("*.py"):
            parts = file.relative_to(folder.parent).with_suffix("").parts
            if parts[1] != "boards" and not re.search(
                r"asm_thumb|import (machine|rp2)", file.read_text("utf-8")
            ):
                runtime.module(".".join(parts).removesuffix(".__init__"))
    assert {"meter.dsp.viper", "meter.flows.job", "lwcore.walk"} <= runtime.sys.modules.keys()


@pytest.mark.parametrize("bands", ["octave", "third"])
def test_the_engine_gives_the_very_same_levels_on_both(needs_micropython, monkeypatch, bands):
    sound = np.random.default_rng(0).normal(0, 1, 48_000) * np.geomspace(1e-5, 1, 48_000)
    levels = []
    for name in ("micropython", "cpython"):
        monkeypatch.setenv(micropython.VARIABLE, name)
        with Meter(bands, "inmp441") as meter:
            meter.add([sound])
            levels.append(meter.levels())
        assert meter.interpreter.name == name
    assert levels[0] == levels[1]


@pytest.mark.parametrize(
    ("body", "call", "error"),
    [
        ("print(a)", "f(1)", SyntaxError),
        ("return -a", "f(1)", SyntaxError),
        ("pass", "f(1.5)", TypeError),
        ("pass", "f()", TypeError),
    ],
)
def test_what_viper_cannot_take_is_refused(body, call, error):
    with pytest.raises(error):
        on_cpython(f"@micropython.viper\ndef f(a: int):\n    {body}\n{call}")


@pytest.mark.parametrize(
    ("name", "error"), [("/rom/main.py", "EROFS"), ("..\\outside", "EINVAL"), ("C:outside", "EINVAL")]
)
def test_the_firmware_writes_nowhere_but_on_its_flash(tmp_path, name, error):
    (tmp_path / "flash").mkdir()
    files = Runtime(tmp_path / "flash").files
    with pytest.raises(OSError) as refusal:
        files.open(name, "a")
    assert refusal.value.errno == ERRNO[error]
    files.open("/../../outside", "w").close()
    assert [path.relative_to(tmp_path).parts for path in tmp_path.rglob("outside")] == [("flash", "outside")]
