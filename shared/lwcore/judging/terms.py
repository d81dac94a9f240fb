"""What a standard states of a requirement: its clause, its limits, and what it means to miss them."""

from lwcore.findings import INVALID

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from typing_extensions import dataclass_transform

    from lwcore.findings import Severity

    # To the type checker these are frozen dataclasses, so it knows each rule's limits by name and type.
    @dataclass_transform(kw_only_default=True, frozen_default=True)
    class _Dataclass: ...

    class _Fields(_Dataclass, kw_only=False):  # type: ignore[call-arg]
        clause: str

else:

    class _Fields:  # MicroPython has no dataclasses
        def __init__(self, clause: str, **fields: object) -> None:
            self.clause = clause
            for name, value in fields.items():
                setattr(self, name, value)


ADVICE = ""  # as a clause: good practice that the standard does not ask for. It can only warn
UNBREAKABLE: "Severity" = ""  # as a severity: it is met, or else not shown


class Terms(_Fields):
    """A subclass declares its limits as annotations, and is given them by keyword."""

    severity: "Severity" = INVALID  # what it means to break it
    exceptions: "tuple[Severity, ...]" = ()  # what some ways of breaking it mean instead
    unshown: "Severity" = ""  # what it means if its evidence is missing, beyond a gap in the checklist
    name = ""  # on the checklist, in JSON and in a job's `answers`. Without one it is on no checklist
    asks_tester = False  # whether the tester's word may settle it

    @property
    def demanded(self) -> bool:
        return self.clause != ADVICE

    @property
    def listed(self) -> bool:
        return self.demanded and bool(self.name)

    @property
    def limits(self) -> "dict[str, Any]":
        terms = ("clause", "severity", "exceptions", "unshown", "name")
        return {name: value for name, value in self.__dict__.items() if name not in terms}
