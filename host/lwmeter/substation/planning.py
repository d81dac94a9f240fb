"""What the substation commands do, as plain functions. `progress` is told the share that is done."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from typing import TYPE_CHECKING

from lwmeter import document
from lwmeter.errors import UserError
from lwmeter.files import Kept, write_atomically, write_output
from lwmeter.readers.text import read_bytes
from lwmeter.readers.toml.document import MAX_BYTES
from lwmeter.substation.assessment import noise_map, receiver_levels
from lwmeter.substation.assessment.noise_map import Extent, NoiseMap
from lwmeter.substation.assessment.receiver_levels import Outcome, Prediction
from lwmeter.substation.model.site import Site
from lwmeter.substation.reading import site_file
from lwmeter.substation.treatment import barrier_search
from lwmeter.substation.treatment.barrier_search import Design
from lwmeter.substation.treatment.needs import Need

if TYPE_CHECKING:
    from lwmeter.substation.reading.drawings.importing import Choices, Imported

Progress = Callable[[float], None]


def _silent(_: float) -> None:
    pass


def _part(progress: Progress, start: float, end: float) -> Progress:
    return lambda done: progress(start + done * (end - start))


def example() -> bytes:
    return resources.files(__package__).joinpath("example.toml").read_bytes()


def write_example(path: Path) -> None:
    """A site file, or a drawing if the name ends in .dxf."""
    _refuse_to_replace(path)
    if path.suffix.lower() == ".dxf":
        from lwmeter.substation.reading.drawings import example_plan

        write_atomically(path, example_plan.content())
    else:
        write_atomically(path, example())


def import_drawings(
    paths: Sequence[Path],
    choices: "Choices",
    out: Path | None,
    language: str = "en",
    progress: Progress = _silent,
) -> "Imported":
    """Without `out`, only tells what would be made of each layer."""
    from lwmeter.substation.reading.drawings import importing

    if out:
        document.format_of(out, ("toml",))
        _refuse_to_replace(out)
    drawings = importing.load_all(paths, progress)
    imported = importing.make_site(drawings, choices, out or Path("site.toml"), language)
    if out and not imported.entries:
        raise UserError(
            f"{paths[0]}: nothing in it makes a site. Say what the layers hold, with --layer NAME=KIND. "
            "Without -o, the command lists them."
        )
    if out:
        write_atomically(out, imported.text.encode())
    return imported


def predict(path: Path, receiver: str | None = None, progress: Progress = _silent) -> Prediction:
    """At every receiver, or at the one of this name."""
    return receiver_levels.predict(site_file.read(path), receiver, progress=progress)


def needs(path: Path, receiver: str | None = None, progress: Progress = _silent) -> list[Need]:
    prediction = predict(path, receiver, progress)
    return [Need(prediction, outcome) for outcome in prediction.outcomes]


def design_barrier(
    path: Path, names: list[str], highest: float, out: Path | None = None, progress: Progress = _silent
) -> tuple[Design, bool]:
    """With whether `out` was written, which it is only if a barrier is needed and enough."""
    if out:
        _refuse_to_replace(out)
    content = read_bytes(path, MAX_BYTES)
    design = barrier_search.lowest(site_file.parse(content, path), names, highest, progress=progress)
    if not (out and design.after.passes and design.height):
        return design, False
    from lwmeter.substation.reading import wall_edits

    treated = wall_edits.changed(content, path, dict.fromkeys(design.names, design.height), {})
    site_file.parse(treated, out)  # a session that it names may not be found from there
    write_atomically(out, treated)
    return design, True


@dataclass(frozen=True)
class Overview:
    """A site's map for each period, and its receivers if it has any."""

    site: Site
    maps: dict[str, NoiseMap]
    prediction: Prediction | None

    @property
    def outcomes(self) -> list[Outcome]:
        return self.prediction.outcomes if self.prediction else []


def overview(
    site: Site, height: float, points: int, extent: Extent, progress: Progress = _silent
) -> Overview:
    prediction = Prediction(site, progress=_part(progress, 0, 0.1)) if site.all_receivers() else None
    return Overview(
        site, noise_map.compute(site, height, points, extent, progress=_part(progress, 0.1, 1)), prediction
    )


def write_map(
    path: Path,
    out: Path,
    period: str = "night",
    height: float = 1.5,
    points: int = 160,
    language: str = "en",
    progress: Progress = _silent,
) -> Kept | None:
    """In the format that `out` ends in."""
    from lwmeter.substation.output.maps import map_file

    file_format = document.format_of(out, map_file.FORMATS)
    site = site_file.read(path)
    _refuse_to_overwrite(out, site)
    return write_output(out, draw_map(site, file_format, period, height, points, language, progress))


def draw_map(
    site: Site,
    file_format: str,
    period: str,
    height: float,
    points: int = 160,
    language: str = "en",
    progress: Progress = _silent,
) -> bytes:
    from lwmeter.substation.output.maps import map_file

    extent = map_file.extent_of(site, file_format)
    if file_format == "csv":  # which shows no receiver
        seen = Overview(site, noise_map.compute(site, height, points, extent, progress=progress), None)
    else:
        seen = overview(site, height, points, extent, progress)
    return map_file.render(site, seen.maps[period], seen.outcomes, language, file_format)


def report(
    site: Site,
    before: Site | None,
    height: float,
    language: str,
    file_format: str,
    progress: Progress = _silent,
) -> bytes:
    """`before` is the site without its treatment, to compare."""
    from lwmeter.substation.output.report import build

    prediction = Prediction(site, progress=_part(progress, 0, 0.05))
    earlier = Prediction(before, progress=_part(progress, 0.05, 0.1)) if before else None
    return document.render(
        build(prediction, earlier, height, language, _part(progress, 0.1, 0.9)), file_format
    )


def write_report(
    path: Path,
    out: Path,
    before: Path | None = None,
    height: float = 1.5,
    language: str = "en",
    progress: Progress = _silent,
) -> Kept | None:
    file_format = document.format_of(out)
    site, earlier = site_file.read(path), site_file.read(before) if before else None
    _refuse_to_overwrite(out, site, earlier or site)
    return write_output(out, report(site, earlier, height, language, file_format, progress))


def _refuse_to_replace(path: Path) -> None:
    """A site file is somebody's work."""
    if path.exists():
        raise UserError(f"{path}: exists already. Give a new file's name.")


def _refuse_to_overwrite(out: Path, *sites: Site) -> None:
    inputs = [file.path for site in sites for file in site.inputs]
    inputs += [site.path.parent / name for site in sites for name in site.drawing.get("file", "").split(", ")]
    if out.exists() and any(path.exists() and out.samefile(path) for path in inputs):
        raise UserError(f"{out}: is one of the site's own files. Give another name.")
