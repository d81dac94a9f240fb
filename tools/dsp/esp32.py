"""Runs the ESP32's machine code under qemu-xtensa, and counts instructions from its trace."""

import re
import shutil
import struct
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

from tools.dsp.mpy import Processor

QEMU = "qemu-xtensa"
MISSING = f"{QEMU} is not installed (Debian and Ubuntu have it in the package qemu-user)"

_READ, _WRITE, _EXIT = 12, 13, 118  # Linux's calls. The number goes in a2, the arguments in a6, a3 and a4
_PAGE = 0x1000


def available() -> bool:
    return shutil.which(QEMU) is not None


def _op(bits: int) -> bytes:
    return bits.to_bytes(3, "little")


def _movi(register: int, value: int) -> bytes:
    return _op(0xA002 | (value & 0xFF) << 16 | value & 0xF00 | register << 4)


def _add(register: int, first: int, second: int) -> bytes:
    return _op(0x800000 | register << 12 | first << 8 | second << 4)


def _sub(register: int, first: int, second: int) -> bytes:
    return _op(0xC00000 | register << 12 | first << 8 | second << 4)


def _constant(register: int, value: int) -> bytes:
    """A multiple of the page size: movi, then slli by 12."""
    return _movi(register, value // _PAGE) + _op(0x110040 | register << 12 | register << 8)


def _addi(register: int, source: int, value: int) -> bytes:
    return _op(0xC002 | value << 16 | source << 8 | register << 4)


def _l32i(register: int, base: int, word: int) -> bytes:
    return _op(0x2002 | word << 16 | base << 8 | register << 4)


def _bnez(register: int, distance: int) -> bytes:
    return _op(0x56 | (distance - 4 & 0xFFF) << 12 | register << 8)


def _jump(distance: int) -> bytes:
    return _op(0x06 | (distance - 4 & 0x3FFFF) << 6)


def _syscall(number: int, first_argument: int) -> bytes:
    return _movi(2, number) + _movi(6, first_argument) + _op(0x5000)


_CALLX8_A8, _ENTRY_32, _RETW = _op(0x8E0), _op(0x4136), _op(0x90)


def _driver() -> bytes:
    """Reads the data from standard input, calls the kernel, writes the data back, and so on to the end."""
    whole_data = _constant(3, Processor.DATA) + _constant(4, Processor.DATA_BYTES)
    leave = _syscall(_EXIT, 0)
    read = _syscall(_READ, 0) + _bnez(2, 3 + len(leave)) + leave + _add(3, 3, 2) + _sub(4, 4, 2)
    # A viper function takes its function object, the numbers of arguments and keywords, and the arguments.
    call = _l32i(8, 3, 0) + _l32i(10, 3, 1) + _l32i(11, 3, 2) + _movi(12, 0) + _addi(13, 3, 12) + _CALLX8_A8
    body = whole_data + read + _bnez(4, -len(read)) + whole_data + call + _syscall(_WRITE, 1)
    return body + _jump(-len(body))


def _executable(image: bytes, entry: int) -> bytes:
    """An ELF file of two segments: the code, and room for the data."""
    header = struct.pack("<16s2H5I6H", b"\x7fELF\1\1\1", 2, 94, 1, entry, 52, 0, 0, 52, 32, 2, 0, 0, 0)
    code = struct.pack("<8I", 1, _PAGE, Processor.CODE, 0, len(image), len(image), 5, _PAGE)
    data = struct.pack("<8I", 1, 0, Processor.DATA, 0, 0, Processor.DATA_BYTES, 6, _PAGE)
    return (header + code + data).ljust(_PAGE, b"\0") + image


class Esp32(Processor):
    architecture = "xtensawin"
    identity = _ENTRY_32 + _RETW

    def __init__(self, counting: bool = False) -> None:
        super().__init__("viper")
        entry = self.place(_driver())
        self._folder = tempfile.TemporaryDirectory()
        program, self._log = Path(self._folder.name, "kernels"), Path(self._folder.name, "log")
        program.write_bytes(_executable(bytes(self.image), entry))
        program.chmod(0o700)
        self._log.touch()
        tracing = ["-d", "in_asm,exec,nochain", "-D", str(self._log)] if counting else []
        self._qemu = subprocess.Popen(
            [QEMU, "-cpu", "de233_fpu", *tracing, str(program)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=self._folder.name,  # a crash may leave a core file
        )

    def __exit__(self, *_: object) -> None:
        self._qemu.communicate()
        self._count(self._log.read_text("ascii"))
        self._folder.cleanup()

    def execute(self, data: bytes, viper: bool) -> bytes:
        assert viper and self._qemu.stdin and self._qemu.stdout
        self._qemu.stdin.write(data)
        self._qemu.stdin.flush()
        result = self._qemu.stdout.read(len(data))
        if len(result) < len(data):
            raise RuntimeError(f"{self.kernel_at(int.from_bytes(data[:4], 'little'))} crashed")
        return result

    def _count(self, log: str) -> None:
        """The log lists each straight run of instructions once, and its address whenever it is executed."""
        lengths = {
            int(listing.split(":")[0], 16): listing.count("\n")
            for listing in re.findall(r"^IN:.*\n((?:0x.*\n)+)", log, re.MULTILINE)
        }
        for start, times in Counter(re.findall(r"^Trace .*?\[\w+/(\w+)/", log, re.MULTILINE)).items():
            if kernel := self.kernel_at(int(start, 16)):
                self.costs[kernel] += times * lengths[int(start, 16)]
