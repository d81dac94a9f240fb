"""A photograph, a sketch or a logo, made small enough for a report."""

import base64
import io
import warnings
from dataclasses import dataclass
from pathlib import Path

from lwmeter.errors import UserError
from lwmeter.readers.text import MEGABYTE, read_bytes

MAX_BYTES = 50 * MEGABYTE
ENDINGS = (".jpg", ".jpeg", ".png", ".webp", ".bmp", ".gif")

_FORMATS = ("JPEG", "PNG", "WEBP", "BMP", "GIF")
_LONGEST_SIDE = 1400  # pixels: 200 to the inch across a page


@dataclass(frozen=True)
class Picture:
    """Upright, on white, and without the camera's notes, such as where it was taken."""

    content: bytes
    media_type: str
    width: int
    height: int

    @property
    def address(self) -> str:
        """The picture itself as a URL, for a page that must stand alone."""
        return f"data:{self.media_type};base64,{base64.b64encode(self.content).decode()}"


def read(path: Path, side: int = _LONGEST_SIDE) -> Picture:
    return decode(read_bytes(path, MAX_BYTES), path, side)


def decode(content: bytes, path: Path, side: int = _LONGEST_SIDE) -> Picture:
    from PIL import Image, ImageOps

    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(content), formats=_FORMATS) as file,
        ):
            is_photograph = file.format in ("JPEG", "MPO", "WEBP")
            file.thumbnail((side, side))
            upright = ImageOps.exif_transpose(file)
            if upright.mode.startswith("I"):  # a scan in 16-bit grey, which Pillow would clip to white
                upright = upright.convert("I").point(lambda value: value * (1 / 257))
            upright = upright.convert("RGBA")
    except Image.DecompressionBombError as error:
        raise UserError(f"{path}: has too many pixels. Save a smaller copy.") from error
    except (OSError, ValueError, SyntaxError) as error:  # Pillow raises the last for a broken PNG
        raise UserError(f"{path}: is not a picture, or is damaged. Save it as JPEG or PNG.") from error
    page = Image.new("RGB", upright.size, "white")
    page.paste(upright, mask=upright)
    packed, name = io.BytesIO(), "jpeg" if is_photograph else "png"
    page.save(packed, name, quality=85)
    return Picture(packed.getvalue(), f"image/{name}", *page.size)
