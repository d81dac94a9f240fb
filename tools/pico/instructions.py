"""The Cortex-M0+ instructions that touch only registers and memory, compiled by Numba.

They take the cycles that ARM's manual gives, with no wait states. `execute` stops before any other
instruction, and `core.Core` has rp2040py run that one.
"""

# mypy: allow-untyped-decorators

from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic

# The words of the state. Memories and registers are rp2040py's own, known by their addresses on the laptop.
REGISTERS, BOOTROM, FLASH, SRAM = range(4)
N, Z, C, V, PRIMASK, EVENT, PENDING = range(4, 11)
NANOS = 11  # of the chip's timer, when `execute` was called
DIVIDEND, DIVISOR, QUOTIENT, REMAINDER, DIVIDER_STATUS = range(12, 17)
MISSES, COUNTS_MISSES = 17, 18
CACHE = 19  # the flash cache: for each set, its two lines, the last used first
_SETS = 1024
WORDS = CACHE + 2 * _SETS

NANOS_PER_CYCLE = 8
_MASK = 0xFFFF_FFFF
_SP, _LR, _PC = 13, 14, 15
_SIO, _SPINLOCKS = 0xD000_0000, 0xD000_0100
_TIMER_HIGH, _TIMER_LOW = 0x4005_4024, 0x4005_4028
_EXCEPTION_RETURN = 0xF000_0000
_PRIMASK_NUMBER = 16


def _accessors(bits: int) -> tuple[Any, Any]:
    kind = ir.IntType(bits)

    @intrinsic
    def peek(_: Any, address: Any) -> Any:
        def emit(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
            return builder.zext(builder.load(builder.inttoptr(values[0], kind.as_pointer())), ir.IntType(64))

        return types.int64(types.int64), emit

    @intrinsic
    def poke(_: Any, address: Any, value: Any) -> Any:
        def emit(_context: Any, builder: Any, _signature: Any, values: Any) -> None:
            builder.store(builder.trunc(values[1], kind), builder.inttoptr(values[0], kind.as_pointer()))

        return types.void(types.int64, types.int64), emit

    return peek, poke


(_peek8, _poke8), (_peek16, _poke16), (_peek32, _poke32) = map(_accessors, (8, 16, 32))
_compiled: Any = njit(cache=True, _nrt=False, error_model="numpy")


@_compiled
def _signed(value: int, bits: int) -> int:
    return (value << 64 - bits) >> 64 - bits


@_compiled
def _locate(state: Any, address: int) -> int:
    """Where the laptop keeps that byte, or 0 if it is not memory."""
    if 0x2000_0000 <= address < 0x2004_2000:
        return state[SRAM] + address - 0x2000_0000
    if 0x1000_0000 <= address < 0x1020_0000:
        return state[FLASH] + address - 0x1000_0000
    return state[BOOTROM] + address if address < 0x4000 else 0


@_compiled
def _through_cache(state: Any, address: int) -> None:
    """16 KB, two ways, lines of 8 bytes. A miss is counted, and takes no time."""
    line = address >> 3
    at = CACHE + 2 * (line & _SETS - 1)
    if address >> 28 == 1 and state[at] != line:
        state[MISSES] += state[at + 1] != line
        state[at], state[at + 1] = line, state[at]


@_compiled
def _read_device(state: Any, address: int, cycles: int) -> int:
    """The registers that MicroPython reads in every loop; -1 for any other. With one core, locks are free."""
    if address == _SIO:
        return 0
    if _SPINLOCKS <= address < _SPINLOCKS + 128:
        return 1 << (address - _SPINLOCKS >> 2)
    if _TIMER_HIGH <= address <= _TIMER_LOW:
        micros = (state[NANOS] + cycles * NANOS_PER_CYCLE) // 1000
        return micros & _MASK if address == _TIMER_LOW else micros >> 32
    offset = address - _SIO
    if 0x60 <= offset < 0x70:
        return state[DIVISOR if offset & 4 else DIVIDEND]
    if offset == 0x70:
        state[DIVIDER_STATUS] = 1
        return state[QUOTIENT]
    if offset == 0x74:
        return state[REMAINDER]
    return state[DIVIDER_STATUS] if offset == 0x78 else -1


@_compiled
def _write_device(state: Any, address: int, value: int) -> bool:
    offset = address - _SIO
    if 0x60 <= offset < 0x70:
        state[DIVISOR if offset & 4 else DIVIDEND] = value
        top, bottom = state[DIVIDEND], state[DIVISOR]
        if offset & 8:
            top, bottom = _signed(top, 32), _signed(bottom, 32)
        if bottom:
            quotient = abs(top) // abs(bottom) * (-1 if (top < 0) != (bottom < 0) else 1)
        else:
            quotient = 1 if top < 0 else -1
        state[QUOTIENT], state[REMAINDER] = quotient & _MASK, top - quotient * bottom & _MASK
    elif offset == 0x70 or offset == 0x74:
        state[REMAINDER if offset & 4 else QUOTIENT] = value
    else:
        return _SPINLOCKS <= address < _SPINLOCKS + 128
    state[DIVIDER_STATUS] = 3  # ready, and dirty
    return True


@_compiled
def execute(state: Any, budget: int) -> int:
    """Returns the cycles taken. If they are fewer than `budget`, the next instruction is rp2040py's."""
    registers = state[REGISTERS]
    pc = _peek32(registers + 4 * _PC) & ~1
    # N is the sign of `sign`, and Z is whether `zero` is 0: most instructions set both to their result.
    sign, zero, carry, overflow = state[N] << 31, 1 - state[Z], state[C], state[V]
    counts_misses = state[COUNTS_MISSES]
    cycles = 0

    def get(number: int) -> int:
        return _peek32(registers + 4 * number)

    def put(number: int, value: int) -> None:
        _poke32(registers + 4 * number, value)

    while cycles < budget:
        code = _locate(state, pc)
        if not code:
            break
        if counts_misses:
            _through_cache(state, pc)
        op = _peek16(code)
        group, low, middle, high = op >> 11, op & 7, op >> 3 & 7, op >> 8 & 7
        following, cost = pc + 2, 1
        # An instruction is decoded into a sum, a shift, a logical result or a transfer, and `target`.
        target, first, second, carry_in = low, 0, 0, -1
        shift, distance, result = -1, 0, -1
        size, address, loads, extends = 0, 0, False, False

        if group < 3:
            shift, first, distance = group, get(middle), op >> 6 & 31
            if group and not distance:
                distance = 32
        elif group == 3:
            first, second = get(middle), op >> 6 & 7 if op & 0x400 else get(op >> 6 & 7)
            carry_in = op >> 9 & 1
            second ^= _MASK * carry_in
        elif group == 4:  # movs
            target, result = high, op & 255
        elif group < 8:  # cmp, adds, subs
            target, first, carry_in = -1 if group == 5 else high, get(high), group & 1
            second = op & 255 ^ _MASK * carry_in
        elif op >> 10 == 0x10:
            kind, first, second = op >> 6 & 15, get(low), get(middle)
            if kind == 0 or kind == 8:  # ands, tst
                target, result = -1 if kind else low, first & second
            elif kind == 1:
                result = first ^ second
            elif kind < 5 or kind == 7:
                shift, distance = min(kind - 2, 3), second & 255
            elif kind < 7:  # adcs, sbcs
                second, carry_in = second if kind == 5 else second ^ _MASK, carry
            elif kind == 9:  # rsbs
                first, second, carry_in = 0, second ^ _MASK, 1
            elif kind == 10:  # cmp
                target, second, carry_in = -1, second ^ _MASK, 1
            elif kind == 11:  # cmn
                target, carry_in = -1, 0
            elif kind == 12:
                result = first | second
            elif kind == 13:
                result = first * second & _MASK
            else:  # bics, mvns
                result = (first if kind == 14 else _MASK) & ~second
        elif group == 8:  # add, cmp, mov and bx with high registers
            put(_PC, pc + 4)
            kind, target, second = op >> 8 & 3, low | op >> 4 & 8, get(op >> 3 & 15)
            if kind == 1:
                first, second, carry_in, target = get(target), second ^ _MASK, 1, -1
            else:
                value = second + get(target) & _MASK if kind == 0 else second
                if kind == 3 or target == _PC:
                    if value >= _EXCEPTION_RETURN:
                        break
                    if kind == 3 and op & 0x80:
                        put(_LR, pc + 3)
                    following, cost = value & ~1, 2
                else:
                    put(target, value & ~3 if target == _SP else value)
        elif group == 9:
            target, size, address, loads = high, 4, (pc + 4 & ~3) + 4 * (op & 255), True
        elif group < 12:  # str, strh, strb, ldrsb, ldr, ldrh, ldrb, ldrsh
            kind, address = op >> 9 & 7, get(middle) + get(op >> 6 & 7) & _MASK
            size, loads, extends = 0x2124_1124 >> 4 * kind & 15, kind > 2, kind & 3 == 3
        elif group < 18:
            size, loads = 4 if group < 14 else 1 if group < 16 else 2, group & 1 == 1
            address = get(middle) + size * (op >> 6 & 31) & _MASK
        elif group < 20:
            target, size, address, loads = high, 4, get(_SP) + 4 * (op & 255), group == 19
        elif group < 22:  # adr, and add to sp
            put(high, (get(_SP) if group == 21 else pc + 4 & ~3) + 4 * (op & 255))
        elif group >> 1 == 12 or op & 0xF600 == 0xB400:  # stm, ldm, push, pop
            stack, reads = group < 24, group & 1 == 1
            base, listed = _SP if stack else high, op & 255
            if stack and op & 0x100:
                listed |= 1 << (_PC if reads else _LR)
            count, rest = 0, listed
            while rest:
                count, rest = count + 1, rest & rest - 1
            start = get(base) - (4 * count if stack and not reads else 0)
            at = _locate(state, start)
            if not at or (listed >> _PC and _peek32(at + 4 * count - 4) >= _EXCEPTION_RETURN):
                break
            for number in range(8):
                if listed >> number & 1:
                    if reads:
                        put(number, _peek32(at))
                    else:
                        _poke32(at, get(number))
                    at += 4
            cost += count
            if listed >> _PC:
                following, cost = _peek32(at) & ~1, cost + 2
            elif listed >> _LR:
                _poke32(at, get(_LR))
            if not (reads and listed >> base & 1):
                put(base, start if stack and not reads else start + 4 * count)
        elif op >> 8 == 0xB0:
            put(_SP, get(_SP) + (op & 127) * (-4 if op & 128 else 4))
        elif op >> 8 == 0xB2:  # sxth, sxtb, uxth, uxtb
            bits = 8 if op & 64 else 16
            put(low, get(middle) & (1 << bits) - 1 if op & 128 else _signed(get(middle), bits))
        elif op >> 6 == 0x2E8:  # rev
            value = get(middle)
            put(low, value << 24 | (value & 0xFF00) << 8 | value >> 8 & 0xFF00 | value >> 24)
        elif op == 0xB672 or (op == 0xB662 and not state[PENDING]):  # cpsid, cpsie
            state[PRIMASK] = op >> 4 & 1
        elif op == 0xBF40:  # sev
            state[EVENT] = 1
        elif group >> 1 == 13 and op >> 9 != 0x6F:
            kind = op >> 9 & 7
            if kind == 0:
                holds = zero == 0
            elif kind == 1:
                holds = carry == 1
            elif kind == 2:
                holds = sign >> 31 == 1
            elif kind == 3:
                holds = overflow == 1
            elif kind == 4:
                holds = carry == 1 and zero != 0
            else:
                holds = sign >> 31 == overflow and (kind == 5 or zero != 0)
            if holds != (op >> 8 & 1 == 1):
                following, cost = pc + 4 + 2 * _signed(op, 8), 2
        elif group == 28:
            following, cost = pc + 4 + 2 * _signed(op, 11), 2
        elif group == 30:
            rest = _peek16(code + 2)
            following, cost = pc + 4, 3
            if rest & 0xD000 == 0xD000:  # bl
                flips = 0 if op & 0x400 else 3
                upper = (rest >> 12 & 2 | rest >> 11 & 1) ^ flips
                put(_LR, pc + 5)
                following += 2 * _signed(
                    (op & 0x400) << 13 | upper << 21 | (op & 0x3FF) << 11 | rest & 0x7FF, 24
                )
            elif op == 0xF3EF and rest & 255 == _PRIMASK_NUMBER:  # mrs
                put(rest >> 8 & 15, state[PRIMASK])
            elif op >> 4 == 0xF38 and rest & 255 == _PRIMASK_NUMBER and not state[PENDING]:  # msr
                state[PRIMASK] = get(op & 15) & 1
            elif op != 0xF3BF:  # which is a barrier
                break
        elif op != 0xBF00:  # nop
            break

        if size:
            at = _locate(state, address)
            if at and loads:
                if counts_misses:
                    _through_cache(state, address)
                value = _peek32(at) if size == 4 else _peek8(at) if size == 1 else _peek16(at)
                put(target, _signed(value, 8 * size) if extends else value)
                cost = 2
            elif at and address >> 28 == 2:
                if size == 4:
                    _poke32(at, get(target))
                elif size == 1:
                    _poke8(at, get(target))
                else:
                    _poke16(at, get(target))
                cost = 2
            elif size == 4 and loads:
                value = _read_device(state, address, cycles)
                if value < 0:
                    break
                put(target, value)
                cost = 1 if address >= _SIO else 4
            elif size != 4 or not _write_device(state, address, get(target)):
                break
        elif carry_in >= 0:
            total = first + second + carry_in
            result, carry = total & _MASK, total >> 32
            overflow = ((first ^ result) & (second ^ result)) >> 31
        elif shift >= 0:
            if not distance:
                result = first
            elif shift == 0:
                total = first << min(distance, 33)
                result, carry = total & _MASK, total >> 32 & 1
            elif shift == 3:
                result = (first >> (distance & 31) | first << 32 - (distance & 31)) & _MASK
                carry = result >> 31
            else:
                total = (first if shift == 1 else _signed(first, 32)) >> min(distance, 33) - 1
                result, carry = total >> 1 & _MASK, total & 1
        if result >= 0:
            sign = zero = result
            if target >= 0:
                put(target, result)
        pc = following
        cycles += cost

    put(_PC, pc)
    state[N], state[Z], state[C], state[V] = sign >> 31, zero == 0, carry, overflow
    return cycles
