"""A spot reading in the terminal."""

from lwmeter.cli.views import page as _page
from lwmeter.cli.views.page import Page, figure
from lwmeter.records.spot import SpotReading, clock_time

_DECIBELS_A_MARK = 2


def show(reading: SpotReading) -> None:
    page, stored, marks = Page(), reading.stored, reading.marks
    when = _page.minute(stored.started) or "date unknown"
    page.heading(
        f"Spot reading {reading.file.name}", f"{when}, {clock_time(reading.seconds, hours=True)} long"
    )
    levels = reading.levels()
    page.table(">" * len(levels), list(levels), [[figure(level, 1, marks) for level in levels.values()]])
    bands = reading.bands()
    floor = min(band.Leq for band in bands) - _DECIBELS_A_MARK
    rows = (
        [
            name,
            *(figure(level, 1, marks) for level in (leq, *extremes)),
            page.bar((leq - floor) / _DECIBELS_A_MARK),
        ]
        for name, leq, *extremes in bands
    )
    page.table(">>>><", ("Hz", "Leq", "Smax", "Smin", ""), rows)
    page.prose(*(f"{remark.severity}: {remark.message()}" for remark in reading.remarks()))
