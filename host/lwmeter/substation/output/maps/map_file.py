"""A map as a file of its own, in any format."""

from collections.abc import Sequence

from lwcore import VERSION
from lwmeter import document
from lwmeter.errors import UserError
from lwmeter.substation.assessment.noise_map import Extent, NoiseMap
from lwmeter.substation.assessment.receiver_levels import Outcome
from lwmeter.substation.model.site import Site
from lwmeter.substation.output.maps import extent, figure, sheet

FORMATS = ("png", "svg", "pdf", "csv", "dxf", "geojson")


def extent_of(site: Site, file_format: str) -> Extent:
    """A PDF's map fills its page."""
    return sheet.PAGE.filled_by(extent.of(site)) if file_format == "pdf" else extent.of(site)


def render(
    site: Site, levels: NoiseMap, outcomes: Sequence[Outcome], language: str, file_format: str
) -> bytes:
    if file_format == "csv":
        return levels.as_csv().encode()
    if file_format in ("dxf", "geojson"):
        try:
            return _overlay(site, levels, outcomes, language, file_format)
        except UserError as error:
            raise UserError(f"{site.path}, [drawing]: {error}") from error
    picture = figure.draw(site, levels, outcomes, language, sheet.PAGE)
    if file_format != "pdf":
        return document.picture(picture, file_format)
    title = site.details.get("name", site.path.name)
    return document.render(document.Document(title, language, [picture], footer=f"lwmeter {VERSION}"), "pdf")


def _overlay(
    site: Site, levels: NoiseMap, outcomes: Sequence[Outcome], language: str, file_format: str
) -> bytes:
    if file_format == "geojson":
        from lwmeter.substation.output.maps.to_geojson import render
    else:
        from lwmeter.substation.output.maps.to_dxf import render
    return render(site, levels, outcomes, language)
