"""One command's visit to a board: connect, try again when the link breaks, and leave the board running."""

import time
from collections.abc import Callable
from typing import TypeVar

from lwmeter.errors import UserError
from lwmeter.link import ports
from lwmeter.link.device import DATA, Device
from lwmeter.link.wire import BoardError, LinkLost, Wire
from lwmeter.shipped.firmware import LOADER

ATTEMPTS = 3
RETURN_SECONDS = 10.0  # for a port that went away: a board resetting, or a cable being put back

Result = TypeVar("Result")


def with_meter(port: str | None, work: Callable[[Device], Result]) -> Result:
    """As `with_device`, for a board that has or had the firmware. Its clock is set first."""

    def checked(device: Device) -> Result:
        if not device.served and not {LOADER[1:], DATA[1:]} & device.entries("/").keys():
            raise UserError(
                f"{device.port} is not an lwmeter: it is a {device.machine} without the firmware. "
                "Name the meter's port with --port, or make this board a meter with 'lwmeter install'."
            )
        device.set_clock()
        return work(device)

    return with_device(port, checked)


def with_device(port: str | None, work: Callable[[Device], Result]) -> Result:
    """With no `port`, the board is looked for. `work` is repeated from its start if the link breaks."""
    uids = set()

    def on_one_board(device: Device) -> Result:
        uids.add(device.uid)
        if len(uids - {""}) > 1:
            raise UserError(
                f"The link broke, and another board is on {device.port} now. Run the command again."
            )
        return work(device)

    wire, cause = _open(port), ""
    for attempt in range(1, ATTEMPTS + 1):
        try:
            return _visit(wire, on_one_board, free_heap=cause.startswith("MemoryError"))
        except BoardError as error:
            if error.errno is not None or attempt == ATTEMPTS:  # any other may be a garbled command
                raise UserError(f"{wire.port}: {error.explanation}") from error
            cause = str(error)
        except LinkLost as error:
            cause = str(error)
        again = _reopen(port) if attempt < ATTEMPTS else None
        if again is None:
            break
        wire = again
    raise UserError(
        f"Lost the board on {wire.port}: {cause}. No measurement is lost. "
        "Check the cable and run the command again: it goes on from where it stopped."
    )


def _visit(wire: Wire, work: Callable[[Device], Result], free_heap: bool) -> Result:
    device = None
    try:
        wire.enter(soft_reset=free_heap)
        device = Device(wire)
        return work(device)
    finally:
        if device:
            wire.leave(restart=not device.served)
        wire.close()


def _open(port: str | None) -> Wire:
    return Wire(ports.full_name(port) if port else ports.find())


def _reopen(port: str | None) -> Wire | None:
    deadline = time.monotonic() + RETURN_SECONDS
    while True:
        try:
            return _open(port)  # found anew: a board that comes back may have another name
        except UserError:
            if time.monotonic() > deadline:
                return None
            time.sleep(0.1)
