"""The app's virtual meter. While it is on, it is the meter on the app's cable."""

import threading
from contextlib import ExitStack
from typing import TYPE_CHECKING

from lwmeter.app.desk import Desk
from lwmeter.records import home

if TYPE_CHECKING:
    from lwmeter.virtual import VirtualMeter
    from lwmeter.virtual.scenes import Simulation

FOLDER = "training"  # for its sessions, which must not lie among real ones
SPEEDS = (1, 5, 20)
KEYS = ("up", "down", "ok", "back")


class Training:
    """Pages may read `meter` and `scene` at any time. All changes go through the methods, one at a time."""

    def __init__(self, desk: Desk) -> None:
        self.meter: VirtualMeter | None = None
        self.scene: Simulation | None = None
        self.speed = SPEEDS[0]
        self._desk = desk
        self._parts = ExitStack()
        self._in_hand = threading.RLock()

    def switch_on(self, language: str) -> None:
        """Its flash is kept with the user's settings, so a job that was paused can be resumed another day."""
        from lwmeter import link
        from lwmeter.virtual import sim
        from lwmeter.virtual.scenes import Simulation

        with self._in_hand, ExitStack() as parts:
            if self.meter:
                return
            scene = Simulation()
            meter = parts.enter_context(sim.switched_on(scene, home.folder() / "virtual-meter"))
            link.configure(meter.port, {"language": language})
            meter.set_speed(self.speed)
            self._desk.cable.plug(meter.port, self._desk.folder / FOLDER)
            self.scene, self.meter, self._parts = scene, meter, parts.pop_all()

    def switch_off(self, *, unplug: bool = True) -> None:
        with self._in_hand:
            if not self.meter:
                return
            self.meter = None
            with self._desk.cable.held():  # a sync may finish
                self._parts.close()
            if unplug:
                self._desk.cable.unplug()

    def press(self, key: str) -> None:
        with self._in_hand:
            if self.meter:
                self.meter.run(key)

    def hold(self, button: str | None) -> None:
        with self._in_hand:
            if self.meter:
                self.meter.hold(button)

    def set_speed(self, speed: int) -> None:
        with self._in_hand:
            self.speed = speed
            if self.meter:
                self.meter.set_speed(speed)

    def cut_power(self) -> None:
        with self._in_hand:
            if self.meter:
                self.meter.reset()

    def send_example(self, method: str) -> str | None:
        """Push the demo's job for `method`. Returns the name that the meter lists it under."""
        from lwmeter import link
        from lwmeter.virtual.demo import JOBS

        with self._in_hand, self._desk.cable.held():
            return link.push(self.meter.port, JOBS / f"{method}.toml").name if self.meter else None
