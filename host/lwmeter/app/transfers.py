"""Files on their way from the browser into the folder, and from the app to the browser."""

import io
from pathlib import Path

from flask import Response, request, send_file

from lwmeter.errors import UserError
from lwmeter.files import safe_name, store
from lwmeter.readers import picture

__all__ = ["download", "store", "thumbnail", "uploads"]

_THUMBNAIL = 400  # pixels


def uploads(field: str) -> list[tuple[str, bytes]]:
    """The name, made safe, and the content of each file that the form's `field` sent."""
    return [(safe_name(file.filename), file.read()) for file in request.files.getlist(field) if file.filename]


def thumbnail(path: Path) -> str | None:
    """A small copy of a picture, as the address of an <img>. None if it cannot be read."""
    try:
        return picture.read(path, _THUMBNAIL).address
    except UserError:
        return None


def download(content: bytes, name: str) -> Response:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=safe_name(name))
