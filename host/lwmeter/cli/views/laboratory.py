"""The laboratory's stored details in the terminal."""

from lwmeter.cli.views.page import Page
from lwmeter.readers.laboratory_keys import DEVICES
from lwmeter.records.laboratory import Laboratory


def show(laboratory: Laboratory) -> None:
    page = Page()
    page.heading(laboratory.name, ", ".join(laboratory.people), str(laboratory.logo or ""))
    keys = ("name", "maker", "model", "serial", "calibrated_on")
    rows = [
        [kind.replace("_", " "), *(device.get(key, "") for key in keys)]
        for kind in DEVICES
        for device in laboratory.devices(kind)
    ]
    page.table("<<<<<<", ("Kind", "Name", "Maker", "Model", "Serial", "Calibrated"), rows)
    state = "Stored in" if laboratory.version else "Nothing is stored yet in"
    page.lines([f"{state} {laboratory.path}", "Enter or change them in `lwmeter app`, under Laboratory."])
