"""MicroPython's objects in a snapshot of the heap: their names, and which module holds how much.

The layouts are those of py/qstr.h, py/obj.h and py/objfun.h in MicroPython 1.28.
"""

import struct
from collections import Counter, deque
from collections.abc import Iterable, Iterator

from lwmeter.shipped.shrinking import Shrunk
from tools.pico.heap import BLOCK, SRAM, Snapshot

_FLASH = 0x1000_0000
_POOL_HEADER = 24  # bytes before the pointers of a pool of names
NAMES, OTHER = "(interned names)", "(other data)"


class Objects:
    def __init__(self, snapshot: Snapshot, flash: memoryview, program: Shrunk) -> None:
        self.program = program
        self._sram, self._flash = snapshot.words.tobytes(), flash
        self._roots: list[int] = snapshot.roots.tolist()
        heads = snapshot.lengths.nonzero()[0].tolist()
        self.sizes = {snapshot.pool + BLOCK * head: BLOCK * int(snapshot.lengths[head]) for head in heads}
        """Of each live allocation, by its address."""
        self._pools = self._chain(next(root for root in self._roots if self._is_pool(root)))

    def word(self, address: int, index: int = 0) -> int:
        """0 outside the memories."""
        return int.from_bytes(self._bytes(address + 4 * index, 4), "little")

    def name(self, number: int) -> str:
        for pool in self._pools:
            index = number - (self.word(pool, 1) & 0x7FFF_FFFF)
            if 0 <= index < self.word(pool, 3):
                (length,) = self._bytes(self.word(pool, 5) + index, 1)
                return self._bytes(self.word(pool + _POOL_HEADER, index), length).decode(errors="replace")
        return ""

    def interned(self) -> list[str]:
        """The names that lie in the heap, the oldest first."""
        first = min(self.word(pool, 1) for pool in self._pools if pool in self.sizes)
        return [
            self.name(n) for n in range(first, self.word(self._pools[0], 1) + self.word(self._pools[0], 3))
        ]

    def type_of(self, address: int) -> str:
        """Empty for what is no object."""
        kind = self.word(address)
        meta = self.word(kind)
        return (
            self.name(self.word(kind, 1) >> 16) if meta and not kind & 3 and self.word(meta) == meta else ""
        )

    def instances(self, name: str) -> list[int]:
        return [at for at in self.sizes if self.word(at) in self.sizes and self.type_of(at) == name]

    def fields(self, address: int) -> dict[str, int]:
        """Where the value of each attribute of an instance lies, or of each text key of a dict."""
        table = self.word(address, 3)
        keys = ((at, self.word(at)) for at in range(table, table + 8 * self.word(address, 2), 8))
        return {self.name(key >> 3): at + 4 for at, key in keys if key & 7 == 2}

    def module_name(self, module: int) -> str:
        at = self.fields(self.word(module, 1)).get("__name__")
        return self.name(self.word(at) >> 3) if at else "(being imported)"

    def census(self) -> Counter[str]:
        """Bytes by module, for code and constants. The rest goes by the class of the nearest instance."""
        owners: dict[int, str] = {}
        for pool in self._pools:
            if pool in self.sizes:
                owners |= dict.fromkeys((pool, *self._targets(pool)), NAMES)
        modules = {
            at: self.program.as_written(self.module_name(at))[0]
            for at in self.sizes
            if self.type_of(at) == "module"
        }
        walls = set(modules) | {self.word(module, 1) for module in modules}
        done: set[int] = set()

        def claim(module: int) -> None:
            """After the modules that it imports from, so that what they share is theirs."""
            done.add(module)
            reached = self._reach([module, self.word(module, 1)], walls)
            for other in {target for at in reached for target in self._targets(at) if target in modules}:
                if other not in done and other in self._contexts(reached):
                    claim(other)
            for at in reached:
                owners.setdefault(at, modules[module])

        for module in modules:
            if module not in done:
                claim(module)
        self._spread(owners)
        census: Counter[str] = Counter()
        for at, size in self.sizes.items():
            census[owners.get(at, OTHER)] += size
        return census

    def strays(self) -> dict[str, str]:
        """Modules that were let go and are still in the heap, each with the way that leads to it."""
        ways = {root: [f"root {index}"] for index, root in enumerate(self._roots) if root in self.sizes}
        waiting = deque(ways)
        while waiting:
            at = waiting.popleft()
            for target in self._targets(at):
                if target not in ways:
                    ways[target] = [*ways[at], self.type_of(at) or f"{self.sizes[at]} bytes"]
                    waiting.append(target)
        modules = {at for at in self.sizes if self.type_of(at) == "module"}
        loaded = max((set(self._targets(at)) & modules for at in self.sizes), key=len)  # sys.modules
        return {
            self.program.as_written(self.module_name(at))[0]: " > ".join(ways[at]) for at in modules - loaded
        }

    def _contexts(self, blocks: Iterable[int]) -> set[int]:
        return {self.word(at, 1) for at in blocks if self.type_of(at) in ("function", "generator")}

    def _is_instance(self, address: int) -> bool:
        return self.word(address) in self.sizes and bool(self.type_of(address))

    def _reach(self, starts: list[int], walls: set[int]) -> set[int]:
        reached = {start for start in starts if start in self.sizes}
        waiting = list(reached)
        while waiting:
            for target in self._targets(waiting.pop()):
                if not (target in reached or target in walls or self._is_instance(target)):
                    reached.add(target)
                    waiting.append(target)
        return reached

    def _spread(self, owners: dict[int, str]) -> None:
        waiting = deque(at for at in self.sizes if at not in owners and self._is_instance(at))
        owners |= {at: f"({self.type_of(at)} objects)" for at in waiting}
        while waiting:
            at = waiting.popleft()
            for target in self._targets(at):
                if target not in owners:
                    owners[target] = owners[at]
                    waiting.append(target)

    def _targets(self, address: int) -> Iterator[int]:
        words = struct.unpack_from(f"<{self.sizes[address] // 4}I", self._sram, address - SRAM)
        return (word for word in words if word in self.sizes)

    def _is_pool(self, address: int) -> bool:
        before = self.word(address)
        return (
            address in self.sizes
            and 0 < self.word(address, 3) <= self.word(address, 2)
            and self.word(address, 1) == (self.word(before, 1) & 0x7FFF_FFFF) + self.word(before, 3) > 500
        )

    def _chain(self, pool: int) -> list[int]:
        return [pool, *self._chain(self.word(pool))] if pool else []

    def _bytes(self, address: int, count: int) -> bytes:
        if address >= SRAM:
            return self._sram[address - SRAM : address - SRAM + count]
        return bytes(self._flash[address - _FLASH : address - _FLASH + count]) if address >= _FLASH else b""
