"""Contours and receivers as GeoJSON, in the coordinates of the drawing that the site came from."""

import json
from collections.abc import Sequence
from typing import Any

from lwmeter.records.as_json import hundredths
from lwmeter.substation.assessment.noise_map import NoiseMap
from lwmeter.substation.assessment.receiver_levels import Outcome
from lwmeter.substation.model.site import Site
from lwmeter.substation.model.spectra import Array
from lwmeter.substation.output import wording
from lwmeter.substation.output.maps import contours
from lwmeter.substation.reading.drawings.frames import Frame

_FIGURES = ("contribution", "background", "level", "increase", "limit", "margin")


def render(site: Site, levels: NoiseMap, outcomes: Sequence[Outcome], language: str) -> bytes:
    frame = Frame.of(site.drawing)
    decimals = 8 if frame.in_degrees else 6 if frame.units == "km" else 3

    def feature(kind: str, points: Array, /, **properties: Any) -> dict[str, Any]:
        coordinates = frame.to_drawing(points).round(decimals).tolist()
        geometry = {"type": kind, "coordinates": coordinates[0] if kind == "Point" else coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties | {"period": levels.period}}

    features = [
        feature("LineString", line, layer="lw-noise", LA=level, height=levels.height)
        for level, line in contours.outdoors(site, levels)
    ]
    for verdict in (outcome.worst[levels.period] for outcome in outcomes):
        at = verdict.receiver.points[:, verdict.point]
        features.append(
            feature(
                "Point",
                at[:2].reshape(1, 2),
                layer="lw-receivers",
                name=wording.point(verdict, language),
                kind=verdict.receiver.kind,
                zone=verdict.receiver.zone,
                height=hundredths(float(at[2])),
                **{name: hundredths(getattr(verdict, name)) for name in _FIGURES},
                passes=verdict.passes,
            )
        )
    # A grid's name would be false for numbers in other units than its own.
    named = (
        {"crs": {"type": "name", "properties": {"name": frame.crs}}}
        if frame.crs and frame.units == "m"
        else {}
    )
    collection = {"type": "FeatureCollection", **named, "features": features}
    return json.dumps(collection, ensure_ascii=False, allow_nan=False).encode() + b"\n"
