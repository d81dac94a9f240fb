"""A made-up station's plan as DXF, to try the import on. It is in millimetres, on a national grid."""

import io

from ezdxf import zoom
from ezdxf.filemanagement import new

from lwmeter.substation.model.shapes import XY

_EAST, _NORTH = 512_000, 4_321_000  # m


def content() -> bytes:
    document = new("R2010", units=4)
    space = document.modelspace()

    def grid(x: float, y: float) -> XY:
        return (_EAST + x) * 1000, (_NORTH + y) * 1000

    def line(layer: str, *corners: XY, close: bool = False) -> None:
        space.add_lwpolyline([grid(*corner) for corner in corners], close=close, dxfattribs={"layer": layer})

    def box(layer: str, x0: float, y0: float, x1: float, y1: float, text: str = "") -> None:
        line(layer, (x0, y0), (x1, y0), (x1, y1), (x0, y1), close=True)
        if text:
            space.add_text(text, height=1200, dxfattribs={"layer": "TEXT", "insert": grid(x0 + 1, y0 + 2)})

    tank = document.blocks.new("TRANSFORMER")
    tank.add_lwpolyline([(-2500, -2000), (2500, -2000), (2500, 2000), (-2500, 2000)], close=True)
    tank.add_circle((0, 0), 600)
    for name, x in (("T1", 34), ("T2", 46)):
        unit = space.add_blockref(tank.name, grid(x, 36), {"layer": "EQ-1"})
        unit.add_attrib("NAME", name, grid(x - 1, 31.5), {"height": 1200})
    for inset in (0, 0.24):
        near, east, north = inset, 80 - inset, 55 - inset
        line("围墙", (43, near), (east, near), (east, north), (near, north), (near, near), (37, near))
    box("FIRE WALL 6m", 39.85, 32, 40.15, 40)
    box("BUILDINGS", 8, 8, 32, 18, "Control building H=8m")
    box("OLD BUILDINGS", 55, 8, 70, 16)
    box("DWELLINGS", 20, 80, 60, 92, "Flats 6F")
    space.add_arc(grid(40, -208), 200_000, 70, 110, dxfattribs={"layer": "ROAD"})
    for layer in sorted({entity.dxf.layer for entity in space}):
        document.layers.add(layer)
    zoom.window(space, grid(-30, -25), grid(110, 100))
    text = io.StringIO()
    document.write(text)
    return text.getvalue().encode()
