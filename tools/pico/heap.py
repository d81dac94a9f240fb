"""Watches MicroPython's heap from outside the chip, so that measuring it costs the firmware nothing.

What is live is found as py/gc.c would find it: by following every word that points to a block's head,
from the static data, the stack and the registers.
"""

# mypy: allow-untyped-decorators

from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

SRAM = 0x2000_0000
BLOCK = 16
_FREE, _TAIL = 0, 2  # in the allocation table, which has two bits for each block
_BLOCKS_PER_BYTE = 4
_TABLE, _TABLE_LENGTH, _, _START, _END = range(5)  # the words of mp_state_mem_area_t
_compiled: Any = njit(cache=True)


class Snapshot(NamedTuple):
    words: NDArray[np.uint32]  # of the whole SRAM
    pool: int  # the address of the first block
    roots: NDArray[np.uint32]
    lengths: NDArray[np.int32]  # in blocks, at the head of each live allocation, and 0 elsewhere


class Heap:
    def __init__(self, mcu: Any, limit: int | None = None) -> None:
        """MicroPython must have just started. It is left `limit` bytes.

        A soft reset sweeps the heap without laying it out again, so the limit and the peak outlast it.
        """
        self._core = mcu.core
        self._bytes = np.frombuffer(mcu.sram, np.uint8)
        self._words = self._bytes.view("<u4")
        self._area = self._words[_find_area(self._words.astype(np.int64)) :][:5]
        self._pool = int(self._area[_START])
        self.size = min(int(self._area[_END]) - self._pool, limit or 1 << 30) // 64 * 64
        self._table = self._bytes[int(self._area[_TABLE]) - SRAM :][: self.size // BLOCK // _BLOCKS_PER_BYTE]
        self._seen = b""
        self.live = 0
        """The bytes that a collection would have left at the last `watch`."""
        self.peak = 0
        self.collections = 0
        self._used = 0
        self.watch()

    def watch(self) -> int:
        """Call it often. Returns `live`."""
        if self._area[_TABLE_LENGTH] > len(self._table):
            end = int(self._area[_TABLE]) - SRAM + int(self._area[_TABLE_LENGTH])
            if self._bytes[int(self._area[_TABLE]) - SRAM + len(self._table) : end].any():
                raise MemoryError(f"the firmware had more than {self.size} bytes in use from its start")
            self._area[_TABLE_LENGTH], self._area[_END] = len(self._table), self._pool + self.size
        if (table := self._table.tobytes()) != self._seen:
            self._seen = table
            lengths, used = _mark(self._words, self._table, self._pool, self._roots())
            self.collections += used < self._used - 64
            self._used, self.live = used, int(lengths.sum()) * BLOCK
            self.peak = max(self.peak, self.live)
        return self.live

    def snapshot(self) -> Snapshot:
        roots = self._roots()
        return Snapshot(
            self._words.copy(), self._pool, roots, _mark(self._words, self._table, self._pool, roots)[0]
        )

    def _roots(self) -> NDArray[np.uint32]:
        static, stack = (
            self._words[: (self._area[_TABLE] - SRAM) // 4],
            self._words[(self._core.sp - SRAM) // 4 :],
        )
        return np.concatenate([static, stack, np.asarray(self._core.registers)])


@_compiled
def _mark(words: Any, table: Any, pool: int, roots: Any) -> tuple[Any, int]:
    """The lengths of the live allocations, and the number of blocks that are not free."""
    blocks = len(table) * _BLOCKS_PER_BYTE
    allocated, live = np.zeros(blocks, np.int32), np.zeros(blocks, np.int32)
    head = used = 0
    for block in range(blocks):
        kind = table[block >> 2] >> 2 * (block & 3) & 3
        if kind != _FREE:
            head = head if kind == _TAIL else block
            allocated[head] += 1
            used += 1
    stack, depth, searched = np.zeros(blocks, np.int32), 0, roots
    while True:
        for word in searched:
            offset = np.int64(word) - pool
            target = offset >> 4
            if 0 <= target < blocks and not offset & 15 and allocated[target] and not live[target]:
                live[target], stack[depth] = allocated[target], target
                depth += 1
        if not depth:
            return live, used
        depth -= 1
        first = (pool - SRAM) // 4 + 4 * stack[depth]
        searched = words[first : first + 4 * live[stack[depth]]]


def _find_area(words: NDArray[np.int64]) -> int:
    """mp_state_mem_area_t, by its five words: table, its length, finaliser table, pool start and end."""
    table, length, finalisers, start, end = (words[at : len(words) - 4 + at] for at in range(5))
    (at,) = np.flatnonzero(
        (SRAM < table)
        & (table < finalisers)
        & (finalisers < start)
        & (end - start == length * _BLOCKS_PER_BYTE * BLOCK)
        & (length > 500)
    )
    return int(at)
