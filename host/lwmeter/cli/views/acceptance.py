"""`lwmeter substation insertion-loss`: its two measurements, and its result in the terminal."""

from dataclasses import replace
from pathlib import Path

from lwmeter.cli.views.page import Cell, Page, figure, outcome, styled
from lwmeter.errors import UserError
from lwmeter.records import measurement
from lwmeter.substation.treatment import acceptance
from lwmeter.substation.treatment.acceptance import Acceptance, Loss

_MARKS = {"exact": "{}", "at-least": ">= {}", "at-most": "<= {}", "unknown": "({})"}
_CONCLUSIONS = {
    True: ("The contracted {} dB is met.", "bold green"),
    False: ("The contracted {} dB is not met.", "bold red"),
    None: ("These measurements cannot tell whether the contracted {} dB is met.", "bold yellow"),
}


def judge(
    before: str,
    after: str,
    contract: float | None,
    background: float | None,
    reference: str | None,
    maximum: bool,
) -> Acceptance:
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


def show(judged: Acceptance) -> None:
    page, contract = Page(), judged.contracted
    rows = [
        [*_cells(loss), "" if contract is None else outcome(loss.meets(contract))] for loss in judged.losses
    ]
    rows += [[*_cells(replace(band, name=f"{band.name} Hz")), ""] for band in judged.bands]
    page.table("<>>>><", ("dB", "Before", "After", "Reference", "Insertion loss", ""), rows)
    page.prose(*judged.notes)
    if contract is not None:
        sentence, style = _CONCLUSIONS[judged.passes]
        page.lines([styled(sentence.format(f"{contract:g}"), style)])


def _cells(loss: Loss) -> list[Cell]:
    levels = [figure(side.level, 1, side.verdict) for side in loss.change]
    value = figure(None) if loss.value is None else _MARKS[loss.bound].format(figure(loss.value))
    return [loss.name, *levels, figure(loss.drift or None), value]
