"""A treatment's insertion loss from what the user has: two levels, or two tests."""

from pathlib import Path

from lwmeter.errors import UserError
from lwmeter.records import measurement
from lwmeter.substation.treatment import acceptance
from lwmeter.substation.treatment.acceptance import Acceptance


def judge(
    before: str,
    after: str,
    contract: float | None,
    background: float | None,
    reference: str | None,
    maximum: bool,
) -> Acceptance:
    """`before` and `after` are each an A-level, or the name of a session or a job file."""
    first, second = _level(before), _level(after)
    if first is not None and second is not None:
        if reference or maximum:
            raise UserError("--reference and --maximum are for two surveys, not for two levels.")
        return acceptance.of_levels(first, second, background, contract)
    if first is not None or second is not None:
        raise UserError("Give two files or two levels, not one of each.")
    if background is not None:
        raise UserError("--background is for two levels. A file has its own background readings.")
    tests = measurement.load(Path(before)), measurement.load(Path(after))
    return acceptance.of_tests(*tests, contract, reference, maximum)


def _level(text: str) -> float | None:
    """None for a file's name."""
    try:
        level = float(text)
    except ValueError:
        return None
    if not 0 <= level <= 180:
        raise UserError(f"{text}: a level must be from 0 to 180 dB.")
    return level
