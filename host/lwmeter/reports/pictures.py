"""The pictures that a job file names: the laboratory's logo, the sketch of the site, and photographs."""

from lwmeter.document import Block, Figure, Heading, Text
from lwmeter.document.model import TEXT_WIDTH_MM
from lwmeter.document.text import join, plain
from lwmeter.readers import picture
from lwmeter.reports.report import Report

# The room for each, in millimetres across and down.
_LOGO, _SKETCH, _PHOTO = (45, 12), (TEXT_WIDTH_MM, 70), (TEXT_WIDTH_MM, 108)


def logo(report: Report) -> Figure | None:
    name = report.job.get("test.logo")
    return _figure(report, name, _LOGO, report.job.get("test.laboratory", "")) if name else None


def sketch(report: Report) -> Figure | None:
    name = report.job.get("test.sketch")
    return _figure(report, name, _SKETCH, report.words("details.sketch")) if name else None


def closing(report: Report, blocks: list[Block]) -> list[Block]:
    """What follows `blocks`: the photographs, and the sketch if the form had no place for it."""
    words, drawn = report.words, sketch(report)
    figures: list[Block] = [drawn] if drawn and drawn not in blocks else []
    for number, photo in enumerate(report.job.get("photo", ()), 1):
        caption = join(words("pictures.photo", number=str(number)), photo.get("caption", ""), separator=": ")
        figures.append(_figure(report, photo["file"], _PHOTO, caption))
    return [Heading(words.plain("pictures.heading"), 1), *figures] if figures else []


def _figure(report: Report, name: str, room: tuple[float, float], caption: Text) -> Figure:
    found = picture.read(report.measurement.path.parent / name)
    scale = min(room[0] / found.width, room[1] / found.height)
    width, height = (max(round(pixels * scale, 2), 0.5) for pixels in (found.width, found.height))
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm"'
        f' viewBox="0 0 {width} {height}">'
        f'<image width="{width}" height="{height}" href="{found.address}"/></svg>'
    )
    return Figure(svg, width, height, plain(caption), caption)
