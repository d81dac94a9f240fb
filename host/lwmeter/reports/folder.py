"""Reports for every test in a folder."""

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from lwmeter import document
from lwmeter.errors import UserError
from lwmeter.readers.job import readings_of
from lwmeter.readers.problems import Problems
from lwmeter.records import measurement, spot
from lwmeter.reports import Written, refuse_to_replace, write_report
from lwmeter.reports import spot as spot_report


class Folder:
    """The reports go to `out`, in the same subfolders and under the same names as their tests."""

    def __init__(self, folder: Path, out: Path, file_format: str) -> None:
        if out.is_file() or (not out.exists() and out.suffix.lower()[1:] in document.FORMATS):
            raise UserError(
                f"{out}: the reports of a folder need a folder. Choose their format with --format."
            )
        self.tests = measurement.find(folder)
        if not self.tests:
            raise UserError(f"{folder}: holds no job file and no session.")
        self._folder, self._out, self._ending = folder, out, f".{file_format}"
        self.problems = Problems()
        self._stems = Counter(_stem(test) for test in self.tests)
        named = ((test, readings_of(test)) for test in self.tests if test.suffix.lower() == ".toml")
        self._sheets = [
            test.parent / name for test, name in named if name and name.lower().endswith(self._ending)
        ]

    def write_all(self, language: str, progress: Callable[[int, int], None]) -> Iterator[Written]:
        """One bad test does not hold up the others: it is noted in `problems`."""
        for done, test in enumerate(self.tests, 1):
            with self.problems.gathering():
                yield self._write(test, language)
            progress(done, len(self.tests))

    def _write(self, test: Path, language: str) -> Written:
        # Where a job file and a session have one name, their endings tell the reports apart.
        name = test.stem if self._stems[_stem(test)] == 1 else test.name
        path = self._out / test.parent.relative_to(self._folder) / (name + self._ending)
        refuse_to_replace(path, self._sheets)
        if spot.is_spot(test):
            return spot_report.write(spot.load(test), path, language)
        return write_report(measurement.load(test), path, language)


def _stem(test: Path) -> str:
    return str(test.with_suffix("")).casefold()
