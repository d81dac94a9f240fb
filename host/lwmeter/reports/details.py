"""What the record clauses ask for besides levels: the machine, the instruments and the surroundings."""

from collections.abc import Collection, Sequence

from lwcore.inputs.room import room_size
from lwmeter.document import Block, Cell, Heading, Number, Table, Text
from lwmeter.document.text import join
from lwmeter.reports import pictures
from lwmeter.reports.cells import NOTHING, dimensions, exact, head
from lwmeter.reports.figures.room import draw_room
from lwmeter.reports.report import SKETCH, Report

# Prose, which gets a line of its own.
_LONG = (
    "description",
    "mounting",
    "location",
    "auxiliary",
    "impression",
    "remarks",
    "floor",
    "nearby",
    "method",
)
_DEVICES = ("instrument", "microphone", "analyser", "calibrator", "reference_source")
_DEVICE_KEYS = ("name", "model", "maker", "serial", "calibrated_by", "calibrated_on")


def fields(report: Report, keys: Sequence[str], more: Sequence[tuple[Text, Text]] = ()) -> list[Block]:
    """Job keys with their labels, two to a line; then `more`, which are labels with values."""
    pairs = [report.pair(key, value=3 if key.rpartition(".")[2] in _LONG else 1) for key in keys]
    pairs += [[Cell(label, "label"), Cell(value)] for label, value in more]
    short = [pair for pair in pairs if pair[1].columns == 1]
    rows = [one + other for one, other in zip(short[::2], short[1::2], strict=False)]
    if len(short) % 2:
        label, value = short[-1]
        rows.append([label, Cell(value.text, columns=3)])
    rows += [pair for pair in pairs if pair[1].columns > 1]
    return [Table([38, 50, 38, 50], rows)] if rows else []


def devices(report: Report) -> list[str]:
    """Meter and calibrator, the reference source if there was one, and any other that the job names."""
    used = {"instrument", "calibrator"} | ({"reference_source"} if report.plan.placements else set())
    return [
        device
        for device in _DEVICES
        if device in used or any(report.job.get(f"{device}.{key}") for key in _DEVICE_KEYS)
    ]


def instruments(
    report: Report, required: Collection[str] = _DEVICE_KEYS[1:], more: Sequence[str] = ()
) -> list[Block]:
    """Each device, and the calibration. `required` are keys of every device, or dotted ones of one."""
    words = report.words
    heading = [head(""), *(head(words.field(key)) for key in _DEVICE_KEYS)]
    rows = [
        [report.label(f"device.{device}")]
        + [
            report.entry(f"{device}.{key}", optional=not {key, f"{device}.{key}"} & set(required))
            for key in _DEVICE_KEYS
        ]
        for device in devices(report)
    ]
    keys = ["calibration.before", "calibration.after", "calibration.method", *more]
    return [
        Heading(words.plain("details.instruments")),
        Table([29, 26, 24, 25, 25, 23.5, 23.5], [heading, *rows], header_rows=1),
        *fields(report, keys, [(words.field("instrument.class"), instrument_class(report))]),
    ]


def instrument_class(report: Report) -> Text:
    declared = report.job.get("instrument.class")
    return report.words("details.no_class") if declared is None else exact(declared)


def calibration(report: Report, columns: int) -> Cell:
    """The calibrator's two readings in one cell, with room to write in those that are missing."""
    before, after = (report.entry(f"calibration.{stage}").text or "______" for stage in ("before", "after"))
    return Cell(report.words("calibration.readings", before=before, after=after), columns=columns)


def environment(report: Report, keys: Sequence[str], sketch: bool = True) -> list[Block]:
    """The job's `keys` on the surroundings, the room's size, how it was qualified, and a sketch."""
    words, job = report.words, report.job
    more: list[tuple[Text, Text]] = []
    if job.get("environment.room"):
        volume, boundary = room_size(job)
        more.append((words("details.room_size"), join(Number(volume), Number(boundary), separator=" / ")))
    if report.plan.correction:
        more.append((words("details.correction"), words(f"correction.{report.plan.correction}")))
    if job.get("room_test.room"):
        more.append((words("details.room_kind"), words(f"room.{job.get('room_test.room')}")))
    given = [
        "environment.room",
        "environment.wind",
        "environment.altitude",
        "environment.absorption",
        "environment.reverberation_time",
    ]
    given += ["room_test.deviation", "room_test.spread", "room_test.qualified"]
    keys = [*keys, *(key for key in given if key not in keys and job.get(key) is not None)]
    return [
        Heading(words.plain("details.environment")),
        *fields(report, keys, more),
        *(_sketch(report) if sketch else []),
    ]


def surface(report: Report) -> list[tuple[Text, Text]]:
    """The reference box and the measurement surface, for `fields`."""
    words, plan = report.words, report.plan
    assert plan.box is not None
    box, shape = plan.box, plan.surface
    rows: list[tuple[Text, Text]] = [
        (words("details.cylinder"), dimensions(box.radius, box.height))
        if box.radius
        else (words("details.box"), dimensions(box.length, box.width, box.height)),
        (words("details.shape"), words(f"shape.{shape.shape}")),
    ]
    if shape.distance is not None:
        rows.append((words("details.distance"), exact(shape.distance)))
    elif shape.radius is not None:
        rows.append((words("details.radius"), exact(shape.radius)))
    if shape.area is not None:
        rows.append((words("details.area"), Number(shape.area, 2)))
    if shape.reflecting:
        faces = (words(f"face.{face}") for face in shape.reflecting)
        rows.append((words("details.reflecting"), join(*faces, separator=words.plain("comma"))))
    rows.append((words("details.positions"), exact(len(plan.positions))))
    if plan.placements:
        rows.append((words("details.placing"), words(f"placing.{plan.placing}")))
    return [*rows, (words("details.seconds"), durations(report))]


def durations(report: Report) -> Text:
    seconds = [reading.seconds for reading in report.result.readings if reading.seconds is not None]
    if not seconds:
        return NOTHING
    return join(*dict.fromkeys(str(exact(end(seconds), 1)) for end in (min, max)), separator=" – ")


def _sketch(report: Report) -> list[Block]:
    """Where the machine stood: drawn if the job tells, or else a frame to draw it in."""
    job = report.job
    if given := pictures.sketch(report):
        return [given]
    if report.plan.surface.shape == "room":  # the drawing of the positions shows the room
        return []
    if job.get("environment.room") and job.get("environment.source_at") and report.plan.box:
        return [draw_room(report.plan, report.words)]
    report.leave_blank(SKETCH)
    return [Table([38, 138], [[report.label("details.sketch"), Cell(lines=11)]])]
