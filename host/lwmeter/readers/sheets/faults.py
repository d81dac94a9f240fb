"""What is wrong with a sheet. A cause that strikes many cells is named once."""

import re
from dataclasses import dataclass, field

from lwmeter.readers.problems import Problems
from lwmeter.readers.tables.grid import Grid

_LISTED = 8  # further cells


@dataclass
class _Fault:
    message: str
    further: list[str] = field(default_factory=list)


class Faults:
    def __init__(self) -> None:
        self._found: dict[tuple[str, str], _Fault] = {}

    def __bool__(self) -> bool:
        return bool(self._found)

    def add(self, message: str) -> None:
        self._found.setdefault(("", message), _Fault(message))

    def at(self, grid: Grid, row: int, column: int, cause: str, label: str = "") -> None:
        """Causes that differ only in the cell's own text, or in their figures, are one."""
        label = f" ({label[:30]})" if label else ""
        sort = str(grid), re.sub(r'^"[^"]*"|(?<!\w)-?[0-9][0-9.e+]*|(?<=column )[A-Z]+', "", cause)
        if fault := self._found.get(sort):
            fault.further.append(grid.address(row, column))
        else:
            self._found[sort] = _Fault(f"{grid}, {grid.cell_name(row, column)}{label}: {cause}")

    def refuse_if_any(self) -> None:
        problems = Problems()
        for fault in self._found.values():
            further = list(dict.fromkeys(fault.further))
            more = f" and {len(further) - _LISTED} more" if len(further) > _LISTED else ""
            problems.add(
                fault.message + (f" Likewise {', '.join(further[:_LISTED])}{more}." if further else "")
            )
        problems.refuse_if_any()
