"""The peak level that a recording's full scale stands for: as the user gives it, or as the file states it."""

import re
from pathlib import Path

from lwmeter.errors import UserError

# Outside this range it is a slip, such as a sensitivity in dBFS.
FULL_SCALE_RANGE = (0.0, 200.0)
SAME = 0.05  # dB: files state it to a tenth

# As NTi's meters write it: "0dBFS = 128.1 dBSPL" in the description, and "FS128.1dB(PK)" in the name.
_IN_NOTES = re.compile(r"\b0 ?dB ?FS ?= ?(\d{1,3}(?:[.,]\d+)?) ?dB", re.IGNORECASE)
_IN_NAME = re.compile(r"FS(\d{1,3}(?:[.,]\d+)?)dB[(_]PK", re.IGNORECASE)


def check_full_scale(path: Path, full_scale: float) -> None:
    lowest, highest = FULL_SCALE_RANGE
    if not lowest <= full_scale <= highest:
        raise UserError(
            f"{path}: the full scale is the peak sound pressure level of the largest sample, such as 128.1, "
            f"and must be from {lowest:g} to {highest:g} dB, not {full_scale:g}"
        )


def stated(path: Path, notes: str) -> list[float]:
    """What the file says inside, then what its name says."""
    found = (_IN_NOTES.search(notes), _IN_NAME.search(path.name))
    return [float(match[1].replace(",", ".")) for match in found if match]


def choose(path: Path, given: float | None, in_file: list[float], where: str) -> float:
    """The user's value wins, since it may come from a calibration. `where` says how to give one."""
    if given is None:
        if not in_file:
            raise UserError(f"{path}: it does not state the peak level of its full scale; give that {where}")
        if max(in_file) - min(in_file) > SAME:
            raise UserError(
                f"{path}: it states a full scale of {in_file[0]:g} dB, but its name says {in_file[1]:g} dB; "
                f"give the right one {where}"
            )
        given = in_file[0]
    check_full_scale(path, given)
    return given
