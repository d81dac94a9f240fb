"""What `lwmeter substation import` made of each layer, and what it passed over."""

from pathlib import Path

from lwmeter.cli.views.page import Cell, Page, styled, typed
from lwmeter.substation.reading.drawings.importing import Imported, LayerUse
from lwmeter.substation.reading.drawings.layer_roles import KINDS, NONE


def show(imported: Imported, out: Path | None) -> None:
    page = Page()
    layers = sorted(imported.layers, key=lambda one: one.role.kind == NONE)
    page.table("<><>", ("Layer", "Shapes", "Taken as", "Entries"), map(_row, layers))
    if passed_over := imported.passed_over():
        page.heading("Passed over")
        page.table(
            "<><", (), ([layer or "Whole drawing", str(count), why] for layer, count, why in passed_over)
        )
    if imported.entries:
        width, depth = imported.size
        page.prose(f"The site measures {width:.0f} m by {depth:.0f} m.", *imported.doubts())
    if not any(layer.role.kind == "source" for layer in layers):
        page.prose("No layer was taken for the sources of noise, and a site needs one.")
    page.prose(
        f"To say what a layer holds, add --layer NAME=KIND. The kinds are {', '.join(KINDS)} and {NONE}."
    )
    if not out:
        page.prose("Nothing was written. Add -o site.toml when the layers are right.")
        return
    page.heading(f"Wrote {out}.")
    if imported.checks:
        page.prose(f"The drawing does not give everything: check the lines marked CHECK ({imported.checks}).")
    if imported.problems:
        page.prose("Before a prediction can be made, mend this:", *imported.problems)
    page.prose(f"{'Then' if imported.problems else 'Next'}: lwmeter substation predict {typed(out)}")


def _row(layer: LayerUse) -> list[Cell]:
    if layer.role.kind == NONE:
        cells = (layer.name, str(layer.shapes), "switched off" if layer.hidden else "not used", "")
        return [styled(text, "dim") for text in cells]
    return [layer.name, str(layer.shapes), layer.role.kind, str(layer.entries)]
