"""The readers to fuzz: sound files to start from, and how far a damaged one is taken."""

import io
import json
import random
import wave
from pathlib import Path

import lwmeter
from lwmeter.audio.wav import Recording
from lwmeter.errors import UserError
from lwmeter.records import importing
from tests.fuzzing.mutations import mutated
from tests.lwmeter.readers.exports import made, test_makers
from tests.lwmeter.readers.sheets import laboratory, test_forms
from tests.lwmeter.user_files import CUBE

SAMPLES = Path(__file__).parents[1] / "samples"


def _compute(path):
    json.dumps(lwmeter.compute(lwmeter.load(path)), allow_nan=False)


def _sheets():
    forms = [*test_forms.WHOLE.values(), *test_forms.A_ONLY.values(), *test_forms.REPEATED.values()]
    workbooks = [
        *map(laboratory.as_xlsx, forms[:4]),
        *(file.read_bytes() for file in sorted(SAMPLES.glob("sheet.*"))),
    ]
    return [*map(laboratory.as_csv, [*forms, *test_forms.WEIGHTED.values()]), *workbooks * 2]


def _read_sheet(path):
    job = path.with_name("job.toml")
    job.write_text(CUBE.replace("readings.csv", path.name) + "[surface]\nomit = [4, 5, 6, 7, 8, 9]\n")
    _compute(job)


def _exports():
    log = made.xl2_log([(1, 1, 70, ""), (2, 0, 70, "Pause"), (3, 1, 80, "")], mode="repeat")
    log_of_cirrus = (
        b'"Date","Time","LAeq","125Hz"\n"8/19/2014","01:32:14","38","28"\n"8/19/2014","01:32:15","37","27"'
    )
    return [*(make() for make, _, _ in test_makers.MAKERS.values()), made.xl2_broadband(), log, log_of_cirrus]


def _read_export(path):
    json.dumps([record.as_json() for record in importing.measurements([path]).records], allow_nan=False)
    job = path.with_name("job.toml")
    job.write_text(CUBE)
    path.with_name("readings.csv").unlink(missing_ok=True)
    importing.write(importing.from_exports(job, [path], kind="source"))
    _compute(job)


def _recordings():
    seeds = []
    for channels, width in ((1, 2), (2, 3), (1, 4)):
        file = io.BytesIO()
        with wave.open(file, "wb") as sound:
            sound.setparams((channels, width, 48_000, 0, "NONE", ""))
            sound.writeframes(bytes(range(240)) * 200 * channels * width)
        seeds.append(file.getvalue())
    return seeds


TARGETS = {
    "sessions": (
        lambda: [file.read_bytes() for file in sorted(SAMPLES.glob("session-*.lws"))],
        "x.lws",
        _compute,
    ),
    "sheets": (_sheets, "x.csv", _read_sheet),
    "exports": (_exports, "x.txt", _read_export),
    "recordings": (_recordings, "x.wav", lambda path: list(Recording.open(path, 1).blocks())),
}


class Fuzzer:
    def __init__(self, target, folder):
        seeds, name, self._read = TARGETS[target]
        self._seeds = seeds()
        self.path = folder / name

    def is_read(self, number):
        """Whether the damaged file with this number is read, or else refused. Anything else raises."""
        chance = random.Random(number)
        self.path.write_bytes(mutated(chance.choice(self._seeds), chance))
        try:
            self._read(self.path)
        except UserError as error:
            assert all(str(self.path.parent) in problem for problem in error.problems), error.problems
            return False
        return True
