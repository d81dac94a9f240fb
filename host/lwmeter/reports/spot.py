"""A spot reading on one page, or as CSV."""

from pathlib import Path

from lwcore import VERSION
from lwcore.findings import INFO, INVALID, WARNING
from lwmeter import document
from lwmeter.document import Banner, Block, Cell, Document, Paragraph, Table, Text, Tone
from lwmeter.document.text import join
from lwmeter.files import write_output
from lwmeter.records.spot import SpotReading, as_csv
from lwmeter.reports import Written
from lwmeter.reports.cells import head, level_cell, marked
from lwmeter.reports.figures import spot as plots
from lwmeter.reports.words import Words

FORMATS = (*document.FORMATS, "csv")

_LEVELS = (
    "Aeq",
    "Ceq",
    "Zeq",
    "Cpeak",
    "AFmax",
    "AFmin",
    "ASmax",
    "ASmin",
    "10",
    "50",
    "90",
    "eq",
    "Smax",
    "Smin",
)
_SYMBOLS = {f"L{index}": f"$L_{index}$" for index in _LEVELS}
_BANDS_ACROSS = 12


def write(reading: SpotReading, path: Path, language: str = "en") -> Written:
    """In the format of `path`'s ending."""
    content = render(reading, document.format_of(path, FORMATS), language)
    return Written(path, reading.verdict, [], write_output(path, content))


def render(reading: SpotReading, file_format: str, language: str) -> bytes:
    return (
        as_csv(reading) if file_format == "csv" else document.render(compose(reading, language), file_format)
    )


def compose(reading: SpotReading, language: str) -> Document:
    words, marks, levels = words_in(language), reading.marks, reading.levels()
    notes = [remark.message(language) for remark in reading.remarks() if remark.severity == INFO]
    blocks: list[Block] = [
        _answer(reading, words),
        _details(reading, words),
        Table(
            [1] * len(levels),
            [[head(words.symbols[name]) for name in levels], [level_cell(x, marks) for x in levels.values()]],
        ),
        Paragraph(join(*notes, separator=words.plain("space"))),
        plots.history(reading, words),
        plots.spectrum(reading, words),
        _bands(reading, words, marks),
        Paragraph(words("spot.unverified"), note=True),
    ]
    footer = words.plain("footer", version=VERSION, digest=reading.file.sha256)
    stamp: tuple[Tone, str] | None = ("bad", words.plain("spot.stamp")) if marks == INVALID else None
    subtitle = f"{words.plain('subtitle')} · {reading.file.name}"
    return Document(words.plain("title"), language, blocks, subtitle, footer, stamp)


def words_in(language: str) -> Words:
    return Words(language, "spot", symbols=_SYMBOLS)


def length(reading: SpotReading) -> str:
    minutes, seconds = divmod(round(reading.seconds), 60)
    parts = ((minutes // 60, "h"), (minutes % 60, "min"), (seconds, "s"))
    return " ".join(f"{count} {unit}" for count, unit in parts if count) or f"{reading.seconds:.1f} s"


def _answer(reading: SpotReading, words: Words) -> Banner:
    troubles = [remark for remark in reading.remarks() if remark.severity in (INVALID, WARNING)]
    invalid, start = reading.verdict == INVALID, _minute(reading.stored.started)
    lines: list[Text] = [
        words("spot.detail" if start else "spot.detail_undated", length=length(reading), start=start)
    ]
    if troubles:
        lines.append(
            join(*(each.message(words.language) for each in troubles), separator=words.plain("space"))
        )
    headline = words(
        "spot.headline_invalid" if invalid else "spot.headline",
        symbol=words.symbols["LAeq"],
        level=marked(reading.levels()["LAeq"]),
    )
    tone: Tone = "bad" if invalid else "caution" if troubles else "good"
    return Banner(tone, headline, join(*lines, separator="\n"))


def _details(reading: SpotReading, words: Words) -> Table:
    """What the meter cannot know is left for a pen."""
    stored = reading.stored
    microphone = words("spot.fitted") if stored.microphone == "fitted" else stored.microphone.upper()
    calibration = _minute(stored.calibrated_at) or words(
        "spot.undated" if stored.calibrated else "spot.never"
    )
    rows: list[dict[str, Text]] = [
        {"spot.place": "", "spot.sound": "", "field.test.operator": ""},
        {
            "spot.meter": f"lwmeter {stored.firmware}\n{stored.meter}",
            "spot.microphone": microphone,
            "spot.calibration": calibration,
        },
    ]
    return Table(
        [14, 44, 27, 37, 26, 28],
        [
            [cell for key in row for cell in (Cell(words(key), "label"), Cell(row[key], lines=2))]
            for row in rows
        ],
    )


def _bands(reading: SpotReading, words: Words, marks: str) -> Table:
    bands, rows = reading.bands(), []
    for first in range(0, len(bands), _BANDS_ACROSS):
        part = bands[first : first + _BANDS_ACROSS]
        rows.append([head(words("spot.band")), *(head(band.name) for band in part)])
        for field, symbol in enumerate(("Leq", "LSmax", "LSmin"), 1):
            label = Cell(join(words.symbols[symbol], words.plain("comma"), "dB"), "label")
            rows.append([label, *(level_cell(float(band[field]), marks) for band in part)])
    return Table([1.6] + [1] * (len(rows[0]) - 1), rows, dense=True)


def _minute(time: str | None) -> str:
    return (time or "")[:16].replace("T", " ")
