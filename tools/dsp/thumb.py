"""Translates kernels.s into MicroPython's inline assembler, which has neither register names nor macros."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

SOURCE = Path(__file__).with_name("kernels.s")
_HEADER = '''"""The filter kernels in Thumb assembler, for the RP2040."""

# Written by tools/generate/filters.py from tools/dsp/kernels.s. Read and change that, not this.
# mypy: ignore-errors
# ruff: noqa: ANN001, ANN201, F821

import micropython
'''
# MicroPython leaves the s off the instructions that set flags.
_MNEMONICS = {f"{name}s": name for name in ("add", "sub", "mul", "asr", "lsl", "lsr", "eor", "neg", "mov")}
_MNEMONICS["ands"] = "and_"


def translate() -> str:
    module = [_HEADER]
    registers: dict[str, str] = {}
    for line in _expand(line.partition("@")[0].strip() for line in SOURCE.read_text("utf-8").splitlines()):
        if line.startswith(".kernel"):
            _, name, count = line.split()
            arguments = ", ".join(f"r{number}" for number in range(int(count)))
            module.append(f"\n\n@micropython.asm_thumb\ndef {name}({arguments}):\n")
            registers = {"lr": "r14"}
        elif " .req " in line:
            name, _, register = line.split()
            registers[name] = registers.get(register, register)
        elif line.endswith(":"):
            module.append(f"    label({line[:-1]})\n")
        elif line:
            mnemonic, operands = line.split(maxsplit=1)
            numbered = "".join(registers.get(word, word) for word in re.split(r"(\w+)", operands))
            module.append(f"    {_instruction(mnemonic, numbered)}  # {line}\n")
    return "".join(module)


def _expand(
    lines: Iterable[str], macros: dict[str, tuple[list[str], list[str]]] | None = None
) -> Iterator[str]:
    macros = {} if macros is None else macros
    remaining = iter(lines)
    for line in remaining:
        first, *rest = re.split(r"[\s,]+", line)
        if first == ".macro":
            macros[rest[0]] = (rest[1:], list(iter(remaining.__next__, ".endm")))
        elif first in macros:
            parameters, body = macros[first]
            text = "\n".join(body)
            for parameter, argument in zip(parameters, rest, strict=True):
                text = re.sub(rf"\\{parameter}\b", argument, text)
            yield from _expand(text.splitlines(), macros)
        else:
            yield line


def _instruction(mnemonic: str, operands: str) -> str:
    """MicroPython lacks ldm, stm, uxtb, and add and cmp with a high register. Those go in as opcodes."""
    numbers = [int(number) for number in re.findall(r"\br(\d+)", operands)]
    if mnemonic in ("ldm", "stm"):
        base, *words = numbers
        if words != sorted(set(words)) or base in words or max(numbers) > 7:
            raise ValueError(f"{mnemonic} {operands}: needs distinct low registers, the list ascending")
        opcode = (0xC800 if mnemonic == "ldm" else 0xC000) | base << 8 | sum(1 << word for word in words)
    elif mnemonic == "uxtb":
        opcode = 0xB2C0 | numbers[1] << 3 | numbers[0]
    elif mnemonic == "add" or (mnemonic == "cmp" and max(numbers) > 7):
        first, second = numbers
        opcode = (0x4400 if mnemonic == "add" else 0x4500) | (first & 8) << 4 | second << 3 | first & 7
    else:
        return f"{_MNEMONICS.get(mnemonic, mnemonic)}({operands.replace('#', '')})"
    return f"data(2, 0x{opcode:04X})"
