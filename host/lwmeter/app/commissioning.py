"""Setting a board up from the app: the slow steps, and the form of its settings."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from lwmeter.app.cable import Cable
from lwmeter.app.task import Progress, Task
from lwmeter.shipped import firmware

if TYPE_CHECKING:
    from lwmeter.link.configuring import Settings
    from lwmeter.link.installing import InstallReport

FITTED = "fitted"  # stands for a microphone's own fit, which a form cannot show


class Commissioning:
    """The latest installation and self-test. Only one of them runs at a time."""

    def __init__(self, cable: Cable) -> None:
        self.installing: Task[InstallReport] | None = None
        self.testing: Task[dict[str, Any]] | None = None
        self.held_back: tuple[int, int] | None = None  # the bytes of heap that it has, and would need
        self._cable = cable

    @property
    def busy(self) -> bool:
        return any(task and task.running for task in (self.installing, self.testing))

    def install(self, board: str, anyway: str = "") -> None:
        """The firmware for the chip that is there. `board` is only named in refusing an unknown one.

        A meter that the upgrade would leave without jobs is `held_back`, unless `anyway` names its heap.
        """
        from lwmeter import link
        from lwmeter.link.installing import board_of
        from lwmeter.link.visit import with_device

        def go_on(heap: int, needed: int) -> bool:
            self.held_back = None if anyway == str(heap) else (heap, needed)
            return not self.held_back

        def work(progress: Progress) -> "InstallReport":
            with self._cable.held() as port:
                report = link.install(with_device(port, board_of) or board, port, progress, go_on)
            self._cable.sync()  # it has become a meter
            return report

        if not self.busy:
            self.held_back = None
            self.installing, self.testing = Task(work), None

    def self_test(self) -> None:
        from lwmeter import link

        def work(progress: Progress) -> dict[str, Any]:
            with self._cable.held() as port:
                return link.self_test(port, lambda: progress(1, 0))  # from then on the buttons count

        if not self.busy:
            self.testing = Task(work)

    def settings(self, changes: Callable[["Settings"], dict[str, Any]] | None = None) -> "Settings":
        """Those of the meter, after the `changes` that are worked out from them."""
        from lwmeter import link

        with self._cable.held() as port:
            before = link.configure(port, {})
            wanted = changes(before) if changes else {}
            return link.configure(port, wanted) if wanted else before


@dataclass(frozen=True)
class Field:
    name: str  # as `link.configure` takes it
    text: str
    choices: tuple[str, ...] = ()
    limits: tuple[float, float] | None = None


def fields(values: Mapping[str, Any]) -> list[Field]:
    """One for each of the firmware's settings, then one for each pin."""
    rules = firmware.module("meter.settings")
    found = []
    for name in rules.DEFAULTS:
        choices = tuple(map(str, rules.CHOICES.get(name, ())))
        if choices and isinstance(values[name], dict):
            found.append(Field(name, FITTED, (FITTED, *choices)))
        elif name != "pins":
            found.append(Field(name, _text(values[name]), choices, rules.RANGES.get(name)))
    return found + [Field(f"pins.{role}", _text(gpio)) for role, gpio in values["pins"].items()]


def changes(values: Mapping[str, Any], typed: Mapping[str, str]) -> dict[str, Any]:
    """What the form says otherwise than `values`. The meter's own rules judge it later."""
    texts = {field: typed.get(field.name, field.text).strip() for field in fields(values)}
    return {field.name: _value(text) for field, text in texts.items() if text != field.text}


def by_field(problems: tuple[str, ...], names: list[str]) -> dict[str, str]:
    """The firmware starts each complaint with the name of its setting."""
    return {name: each for each in problems for name in names if re.match(rf"{re.escape(name)}[: ]", each)}


def _text(value: Any) -> str:
    return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def _value(text: str) -> Any:
    if re.fullmatch(r"[0-9]{1,9}", text):
        return int(text)
    if re.fullmatch(r"[0-9]{1,9}[.,][0-9]{1,2}|[0-9]{1,9}\.[0-9]+", text):
        return float(text.replace(",", "."))
    return text or None
