"""Files on their way from the browser into the folder, and from the app to the browser."""

import io
from pathlib import Path

from flask import Response, request, send_file

from lwmeter.files import free_name, safe_name, write_atomically


def uploads(field: str) -> list[tuple[str, bytes]]:
    """The name, made safe, and the content of each file that the form's `field` sent."""
    return [(safe_name(file.filename), file.read()) for file in request.files.getlist(field) if file.filename]


def store(path: Path, content: bytes) -> Path:
    """Put an upload at `path`, or under the next free name if another file is there. Returns where."""
    if not (path.is_file() and not path.is_symlink() and path.read_bytes() == content):
        path = free_name(path)
        write_atomically(path, content)
    return path


def download(content: bytes, name: str) -> Response:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=safe_name(name))
