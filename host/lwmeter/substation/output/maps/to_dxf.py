"""Contours and receivers as DXF, to lay over the drawing that the site came from."""

import io
import math
import re
from collections.abc import Sequence

import numpy as np
from ezdxf import zoom
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from lwcore.acoustics.levels import rounded
from lwmeter.substation.assessment.noise_map import NoiseMap
from lwmeter.substation.assessment.receiver_levels import Outcome
from lwmeter.substation.model.site import Site
from lwmeter.substation.model.spectra import Array
from lwmeter.substation.output import wording
from lwmeter.substation.output.maps import contours
from lwmeter.substation.reading.drawings.frames import CAD_UNITS, Frame

_LETTERS_ACROSS = 110  # the map's diagonal, in heights of its lettering
_SHORTEST_LABELLED = 8  # in the same
_GREEN, _RED = 3, 1  # AutoCAD's colour index


def render(site: Site, levels: NoiseMap, outcomes: Sequence[Outcome], language: str) -> bytes:
    """CAD has no use for degrees, so a site that came in them is drawn in its own metres."""
    frame = Frame.of(site.drawing)
    frame = Frame() if frame.in_degrees else frame
    document = new("R2010", units=next(code for code, name in CAD_UNITS.items() if name == frame.units))
    document.styles.add("LW", font="simhei.ttf")  # the standard style has no Chinese
    space = document.modelspace()
    low, high = frame.to_drawing(np.array([[levels.x[0], levels.y[0]], [levels.x[-1], levels.y[-1]]]))
    size = math.dist(low, high) / _LETTERS_ACROSS

    def write(
        text: str, at: Array, layer: str, align: TextEntityAlignment = TextEntityAlignment.MIDDLE_LEFT
    ) -> None:
        space.add_text(_literal(text), height=size, dxfattribs={"layer": layer, "style": "LW"}).set_placement(
            at.tolist(), align=align
        )

    for level, line in contours.outdoors(site, levels):
        layer, points = f"LW-NOISE-{level}", frame.to_drawing(line)
        if layer not in document.layers:
            document.layers.add(layer, true_color=int(contours.colour(level)[1:], 16))
        closed = np.array_equal(line[0], line[-1])
        space.add_lwpolyline(
            points[: -1 if closed else None].tolist(), close=closed, dxfattribs={"layer": layer}
        )
        if np.hypot(*np.diff(points, axis=0).T).sum() > _SHORTEST_LABELLED * size:
            write(str(level), points[len(points) // 2], layer, TextEntityAlignment.MIDDLE_CENTER)
    document.layers.add("LW-RECEIVERS-PASS", color=_GREEN)
    document.layers.add("LW-RECEIVERS-FAIL", color=_RED)
    for verdict in (outcome.worst[levels.period] for outcome in outcomes):
        layer = "LW-RECEIVERS-PASS" if verdict.passes else "LW-RECEIVERS-FAIL"
        at = frame.to_drawing(verdict.receiver.points[:2, [verdict.point]].T)[0]
        space.add_point(at.tolist(), {"layer": layer})
        space.add_circle(at.tolist(), size / 2, {"layer": layer})
        judged = "-" if verdict.judged is None else f"{rounded(verdict.judged, 1):.1f}"
        write(
            f"{wording.point(verdict, language)}  {judged} / {verdict.limit} dB(A)",
            np.add(at, (size, 0)),
            layer,
        )
    document.layers.add("LW-NOISE-TITLE")
    write(wording.map_title(levels, language), np.array([low[0], high[1] + size]), "LW-NOISE-TITLE")
    zoom.window(space, low.tolist(), (high + 2 * size).tolist())
    text = io.StringIO()
    document.write(text)
    return text.getvalue().encode()


def _literal(text: str) -> str:
    """CAD reads %%d, %<...>%, ^J and \\U+0041 as codes."""
    text = re.sub(r"[\x00-\x1f\x7f]", " ", text).replace("^", "^ ").replace("\\", "＼")
    return re.sub(r"%(?=[%<])", "％", text)
