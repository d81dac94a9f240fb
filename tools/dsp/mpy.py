"""The machine code that mpy-cross emits for the firmware's kernels, and what it needs around it to run."""

import ast
import functools
import io
import struct
from collections import Counter
from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any, NamedTuple, Self

from lwmeter.shipped.firmware import compile_module
from lwmeter.shipped.micropython import FIRMWARE
from lwmeter.shipped.shrinking import Shrunk

_BYTECODE, _VIPER, _ASSEMBLER = 0, 2, 3
_LAST_SINGLETON, _STR, _BYTES, _TUPLE = 4, 5, 6, 10
_CONVERSIONS = (3, 4)  # in mp_fun_table: object to native, and back
_TABLE_WORDS = 64


class Function(NamedTuple):
    code: bytes
    viper: bool


@functools.cache
def functions(module: str, architecture: str) -> dict[str, Function]:
    """Of a module in meter.dsp whose functions are all viper or assembler, compiled as `install` does."""
    file = FIRMWARE / "meter" / "dsp" / f"{module}.py"
    source = Shrunk({module: file.read_bytes()}).sources[module]
    stream = io.BytesIO(compile_module(source, module, architecture))
    if stream.read(4)[:2] != b"M\x06":
        raise ValueError(f"{file}: mpy-cross did not write version 6 of the .mpy format")
    names, objects = _number(stream), _number(stream)
    for _ in range(names):
        if not (length := _number(stream)) & 1:  # else it is one that every MicroPython has built in
            stream.read(length // 2 + 1)
    for _ in range(objects):
        _skip_object(stream)
    defined = [node.name for node in ast.parse(file.read_bytes()).body if isinstance(node, ast.FunctionDef)]
    return dict(zip(defined, _machine_code(stream), strict=True))


def _number(stream: io.BytesIO) -> int:
    value = 0
    while (byte := stream.read(1)[0]) & 0x80:
        value = value << 7 | byte & 0x7F
    return value << 7 | byte


def _skip_object(stream: io.BytesIO) -> None:
    kind = stream.read(1)[0]
    if kind == _TUPLE:
        for _ in range(_number(stream)):
            _skip_object(stream)
    elif kind > _LAST_SINGLETON:
        stream.read(_number(stream) + (kind in (_STR, _BYTES)))


def _machine_code(stream: io.BytesIO) -> Iterator[Function]:
    header = _number(stream)
    kind, has_children, code = header & 3, header & 4, stream.read(header >> 3)
    for _ in range({_BYTECODE: 0, _VIPER: 1, _ASSEMBLER: 3}[kind]):  # flags, and a signature
        _number(stream)
    if kind != _BYTECODE:
        yield Function(code, kind == _VIPER)
    for _ in range(_number(stream) if has_children else 0):
        yield from _machine_code(stream)


class Processor:
    """Runs kernels in an emulator. Use it in a `with` statement; `costs` is complete after that.

    A viper function finds a stand-in for MicroPython: its two conversions return their argument, and every
    other service is a null pointer. A kernel that allocates, or calls anything else, therefore crashes.
    """

    CODE, DATA, DATA_BYTES = 0x400000, 0x500000, 0x4000
    # The data begins with the kernel's address, the function object's, and the arguments, counted first.
    ARGUMENTS = DATA + 12

    architecture: str
    identity: bytes  # a function that returns its first argument
    call_bit = 0  # is set in the address of a function

    def __init__(self, filters: str) -> None:
        self.costs: Counter[str] = Counter()
        self.calls = 0
        self.image = bytearray()
        self._starts: dict[int, str] = {}
        self._function_object = self._stand_in()
        self.kernels = self._load(filters), self._load("detectors")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def execute(self, data: bytes, viper: bool) -> bytes:
        """Puts `data` at DATA, calls the kernel that it names, and returns what it has become."""
        raise NotImplementedError

    def place(self, content: bytes, name: str = "") -> int:
        address = self.CODE + len(self.image)
        self.image += content + bytes(-len(content) % 4)
        self._starts[address] = name
        return address

    def kernel_at(self, address: int) -> str:
        """Empty for the stand-ins."""
        return self._starts[max(start for start in self._starts if start <= address)]

    def _stand_in(self) -> int:
        def table(*words: int) -> int:
            return self.place(struct.pack(f"<{len(words)}I", *words))

        identity = self.place(self.identity) | self.call_bit
        services = table(*(identity if slot in _CONVERSIONS else 0 for slot in range(_TABLE_WORDS)))
        constants = table(*[services] * _TABLE_WORDS)
        context = table(0, 0, 0, constants)
        return table(0, context)

    def _load(self, module: str) -> SimpleNamespace:
        compiled = functions(module, self.architecture)
        return SimpleNamespace(**{name: self._kernel(name, each) for name, each in compiled.items()})

    def _kernel(self, name: str, function: Function) -> Callable[..., None]:
        entry = self.place(function.code, name) | self.call_bit

        def call(*given: Any) -> None:
            """The arguments are numbers, or for `unpack` the block, and then the memory."""
            memory_at = self.ARGUMENTS + 16
            words = memoryview(given[-1]).cast("B")
            block = b"".join(bytes(each) for each in given[:-1] if not isinstance(each, int))
            arguments = [each if isinstance(each, int) else memory_at + len(words) for each in given[:-1]]
            header = struct.pack(
                "<7I", entry, self._function_object, len(given), *[*arguments, memory_at, 0][:4]
            )
            before = (header + words + block).ljust(self.DATA_BYTES, b"\xa5")
            after = self.execute(before, function.viper)
            start, end = len(header), len(header) + len(words)
            if (after[:start], after[end:]) != (before[:start], before[end:]):
                raise RuntimeError(f"{name} wrote outside the chain's memory")
            words[:] = after[start:end]
            self.calls += 1

        return call
