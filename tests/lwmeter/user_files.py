"""Jobs, sheets and sessions as a user would have them, with results that can be worked out by hand."""

import math

from lwmeter.readers.toml.document import written
from tests.lwcore import support
from tests.lwcore.recorder import Recorder

# A 1 m cube in a free field. Its surface at 1 m has 3 x 3 m on top and four sides of 3 x 2 m.
CUBE = """method = "gb4980"
readings = "readings.csv"

[source]
length = 1
width = 1
height = 1

[environment]
correction = "free-field"

[calibration]
before = 94.0
after = 94.1

[instrument]
class = 1
"""
AREA_TERM = 10 * math.log10(33)
OCTAVES = (125, 250, 500, 1000, 2000, 4000, 8000)


def cube_rows(source=80.0, background=50.0, bands=OCTAVES):
    """Each band is 10 dB under the A-level."""
    rows = [["kind", "position", "seconds", "A", *bands]]
    rows.append(["background", 1, 30, background, *[background - 10] * len(bands)])
    return rows + [["source", n, 30, source, *[source - 10] * len(bands)] for n in range(1, 10)]


def as_csv(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def write_test(folder, job=CUBE, rows=None):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "readings.csv").write_text(as_csv(rows or cube_rows()), encoding="utf-8")
    (folder / "job.toml").write_text(job, encoding="utf-8")
    return folder / "job.toml"


def job_text(job, readings="readings.csv"):
    return "".join(f"{key} = {written(value)}\n" for key, value in {"readings": readings, **job.data}.items())


def cube_session(**values):
    """The lines of a finished walk round the cube, with 80 dB in every channel."""
    job = support.job("gb4980", environment__correction="free-field", instrument__class=None, **values)
    return Recorder(job).finish().lines


def write_session(path, lines=None):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"".join(cube_session() if lines is None else lines))
    return path


def words(text):
    """A command's output without its line breaks and padding."""
    return " ".join(text.split())
