"""Reading and changing the meter's settings, with the meter's own code to check them."""

import json
from dataclasses import dataclass
from typing import Any

from lwmeter.errors import UserError
from lwmeter.link.device import DATA, Device
from lwmeter.link.installing import board_of
from lwmeter.link.visit import with_meter
from lwmeter.shipped import firmware

DEFAULT = object()
"""As a new value: go back to the default."""

_NAME = "settings.json"


@dataclass
class Settings:
    board: str
    values: dict[str, Any]
    """All that is in force, with every pin."""
    ignored: list[str]
    """What the meter's file holds and the meter cannot use."""


def configure(port: str | None, changes: dict[str, Any]) -> Settings:
    """Make `changes`, all or none, and tell the settings. A key is a setting, or "pins.ROLE" for one pin."""
    return with_meter(port, lambda device: _configure(device, changes))


def _configure(device: Device, changes: dict[str, Any]) -> Settings:
    rules, wiring = firmware.module("meter.settings"), firmware.module("meter.boards.wiring")
    version = firmware.module("meter.storage.files").FORMAT
    board = device.board or board_of(device) or "virtual"
    stored, ignored = _read(device, version)
    if changes:
        stored = _changed(stored, changes)
        touched = {key.partition(".")[0] for key in changes}
        # A strapping pin that is in use stays allowed. Only a new one is refused.
        new_pins = [gpio for key, gpio in changes.items() if key.startswith("pins.")]
        lenient = "pins" not in changes and not any(
            gpio in wiring.STRAPPING.get(board, ()) for gpio in new_pins
        )
        if problems := rules.check({key: stored[key] for key in touched & stored.keys()}, board, lenient):
            raise UserError(*problems, "No setting was changed.")
        device.stop_app()
        device.write(f"{DATA}/{_NAME}", json.dumps(stored | {"format": version}, ensure_ascii=False).encode())
        ignored = []
    sound = {key: value for key, value in stored.items() if not rules.check({key: value}, board, stored=True)}
    values = rules.DEFAULTS | sound
    values["pins"] = wiring.pins(board, values["pins"], stored=True)
    return Settings(board, values, ignored + rules.check(stored, board, stored=True))


def _read(device: Device, version: int) -> tuple[dict[str, Any], list[str]]:
    try:
        stored = device.read_json(f"{DATA}/{_NAME}") or {}
    except ValueError:
        return {}, [f"{_NAME} is damaged; changing any setting writes it anew"]
    if (found := stored.pop("format", version)) != version:
        raise UserError(f"{device.port}: {_NAME} has format {found}, which needs a newer lwmeter.")
    return stored, []


def _changed(stored: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    defaults, roles = firmware.module("meter.settings").DEFAULTS, firmware.module("meter.boards.wiring").ROLES
    values = dict(stored)
    for key, value in changes.items():
        table, known = values, list(defaults)
        if key.startswith("pins."):
            pins = values.get("pins")
            table = values["pins"] = dict(pins) if isinstance(pins, dict) else {}
            key, known = key.removeprefix("pins."), roles
        if value is not DEFAULT:
            table[key] = value
        elif key in table or key in known:
            table.pop(key, None)
        else:
            table[key] = None  # misspelt: left for the check to name
    return values
