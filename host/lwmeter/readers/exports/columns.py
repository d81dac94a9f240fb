"""Tables with a column for each quantity and band, as most meters write them."""

import re
from collections.abc import Mapping

from lwmeter.readers import spelling
from lwmeter.readers.exports.record import EXTREMES, Record
from lwmeter.readers.exports.values import Cells
from lwmeter.readers.weighting import Spectrum

TOTALS = ("LAeq", "LCeq", "LZeq", *EXTREMES)

_NAMES = {name.casefold(): name for name in TOTALS}
_BAND_LEQ = re.compile(r"(1/[13])? ?(?:oct(?:ave)? )?l([acz])eq (.+)")


class Columns:
    """Where the levels stand. Only an Leq is taken for a band, and only an exact name for a total."""

    def __init__(self, labels: Mapping[int, str]) -> None:
        self._labels = {
            spelling.fold(label): column for column, label in sorted(labels.items(), reverse=True)
        }
        self.totals = {name: self._labels[label] for label, name in _NAMES.items() if label in self._labels}
        self.spectra: dict[tuple[str, str], dict[str, int]] = {}  # by weighting and band width
        for label, column in reversed(self._labels.items()):
            if (match := _BAND_LEQ.fullmatch(label)) and (band := spelling.band(match[3])):
                self.spectra.setdefault((match[2].upper(), match[1] or ""), {})[band] = column

    def find(self, *labels: str) -> int | None:
        """The column with the first of these labels that there is."""
        return next((self._labels[label] for label in labels if label in self._labels), None)

    def record(self, row: Cells) -> Record:
        flag = self.find("overload", "overload [%]")
        record = Record(
            levels=levels(row, self.totals), overload=row.is_set(flag), has_overload_flag=flag is not None
        )
        for weighting, width in sorted(self.spectra):  # Z comes last, and so is the one that stays
            record.take_bands(levels(row, self.spectra[weighting, width]), weighting)
        return record


def levels(row: Cells, columns: Mapping[str, int]) -> Spectrum:
    """Those that have a value. A row that ends before them was cut short, perhaps within a number."""
    found = {name: level for name, column in columns.items() if (level := row.level(column)) is not None}
    if found and max(row.texts) < max(columns.values()):
        raise row.refusal("ends before its last level. The file was cut short: export it again.")
    return found


def bands_in(row: Cells) -> dict[str, int]:
    """The columns of a row of frequencies."""
    return {band: column for column, text in row.texts.items() if (band := spelling.band(text))}
