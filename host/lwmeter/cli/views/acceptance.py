"""The result of `lwmeter substation insertion-loss` in the terminal."""

from dataclasses import replace

from lwmeter.cli.views.page import Cell, Page, figure, outcome, styled
from lwmeter.substation.treatment.acceptance import Acceptance, Loss

_MARKS = {"exact": "{}", "at-least": ">= {}", "at-most": "<= {}", "unknown": "({})"}
_CONCLUSIONS = {
    True: ("The contracted {} dB is met.", "bold green"),
    False: ("The contracted {} dB is not met.", "bold red"),
    None: ("These measurements cannot tell whether the contracted {} dB is met.", "bold yellow"),
}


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
